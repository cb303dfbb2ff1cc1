entcap_add_part(capacity USES solvers LINKS Threads::Threads)
