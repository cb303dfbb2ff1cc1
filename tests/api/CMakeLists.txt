entcap_add_tests(api)
