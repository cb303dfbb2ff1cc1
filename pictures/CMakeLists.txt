entcap_add_part(pictures USES network
  HEADERS chart pictures
  COLD chart graphviz_layout legend network_ ruler)
