entcap_add_tests(ceilings PkgConfig::ENTCAP_CBC)
