entcap_add_part(network USES support LINKS yaml-cpp::yaml-cpp pugixml::pugixml entcap::iconv
  HEADERS network network_file network_source question question_advice routing settings
    snapshot_text spelling
  COLD canonical_form formats/ import_advice length_advice build_demands question_advice setting_table
    split times)
