entcap_add_part(evaluation USES capacity exchange
  HEADERS beside_optimum region
  COLD .*)
