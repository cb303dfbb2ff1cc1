entcap_add_part(capacity USES solvers LINKS Threads::Threads
  HEADERS capacity methods upgrades)
