entcap_add_part(pictures USES network)
