entcap_add_tests(long_runs)
