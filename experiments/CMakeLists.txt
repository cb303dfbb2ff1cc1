entcap_add_part(experiments USES evaluation exchange pictures
  HEADERS experiment)
# Nothing here is hot, and the JSON templates are slow to optimise.
target_compile_options(entcap_experiments PRIVATE $<$<CONFIG:Release>:-O1>)
