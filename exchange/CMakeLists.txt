entcap_add_part(exchange USES writers solvers LINKS TBB::tbb)
