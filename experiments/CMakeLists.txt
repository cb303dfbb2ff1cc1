entcap_add_part(experiments USES evaluation exchange output pictures
  HEADERS experiment
  COLD .*)
