entcap_add_part(evaluation USES capacity exchange)
