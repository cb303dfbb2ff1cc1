entcap_add_part(network USES support LINKS yaml-cpp::yaml-cpp pugixml::pugixml)
