entcap_add_tests(reading)
