entcap_add_tests(routing)
