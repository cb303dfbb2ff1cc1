entcap_add_part(network USES support LINKS yaml-cpp::yaml-cpp pugixml::pugixml
  HEADERS network network_file network_source question routing snapshot_text
  COLD canonical_form formats/ length_advice)
