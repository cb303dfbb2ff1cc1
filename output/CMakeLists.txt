entcap_add_part(output USES evaluation pictures
  HEADERS convert output
  COLD .*)
