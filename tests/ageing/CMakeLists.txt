entcap_add_tests(ageing)
