entcap_add_tests(settings)
