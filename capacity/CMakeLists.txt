entcap_add_part(capacity USES solvers LINKS Threads::Threads
  HEADERS bulk capacity methods upgrades
  COLD checkpoint job_fields result_codec settings)
