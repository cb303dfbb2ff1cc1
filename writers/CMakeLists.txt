entcap_add_part(writers USES modeler)
