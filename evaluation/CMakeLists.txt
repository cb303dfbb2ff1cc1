entcap_add_part(evaluation USES capacity exchange
  HEADERS beside_optimum evaluate planning region
  COLD beside_optimum evaluate frontier planning region)
