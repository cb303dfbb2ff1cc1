entcap_add_part(pictures USES network
  HEADERS chart pictures)
