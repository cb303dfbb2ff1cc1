entcap_add_tests(hardware)
