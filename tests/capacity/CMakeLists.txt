entcap_add_tests(capacity)
