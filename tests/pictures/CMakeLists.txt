entcap_add_tests(pictures pugixml::pugixml)
