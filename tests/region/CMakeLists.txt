entcap_add_tests(region pugixml::pugixml)
