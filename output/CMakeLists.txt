entcap_add_part(output USES evaluation pictures
  HEADERS convert output region_output
  COLD .*)
