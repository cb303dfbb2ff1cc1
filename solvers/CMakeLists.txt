entcap_add_part(solvers USES network modeler LINKS PkgConfig::ENTCAP_CBC Threads::Threads
  HEADERS route solve)
