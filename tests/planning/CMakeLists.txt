entcap_add_tests(planning)
