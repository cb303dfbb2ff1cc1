entcap_add_part(writers USES modeler
  HEADERS model_file)
