entcap_add_tests(terminal)
