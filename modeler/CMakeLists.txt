entcap_add_part(modeler USES network)
