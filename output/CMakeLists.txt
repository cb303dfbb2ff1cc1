entcap_add_part(output USES evaluation pictures
  HEADERS ceilings_output convert output planning_output region_output terminal upgrades_picture
  COLD .*)
