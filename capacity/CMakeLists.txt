entcap_add_part(capacity USES solvers LINKS PkgConfig::ENTCAP_CBC Threads::Threads
  HEADERS bulk capacity ceilings methods upgrades
  COLD checkpoint job_fields result_codec settings)
