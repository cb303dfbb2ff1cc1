entcap_add_part(pictures USES network
  HEADERS chart pictures
  COLD chart colour_scale filter focus graphviz_layout legend network_ pdf plot ruler)
