entcap_add_part(modeler USES network
  HEADERS expression lineage model snapshot_model)
