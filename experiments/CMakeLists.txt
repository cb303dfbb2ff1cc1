entcap_add_part(experiments USES evaluation exchange pictures
  HEADERS experiment
  COLD .*)
