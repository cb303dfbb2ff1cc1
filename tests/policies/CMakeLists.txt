entcap_add_tests(policies)
