entcap_add_part(evaluation USES capacity exchange
  HEADERS beside_optimum evaluate region
  COLD beside_optimum evaluate frontier region)
