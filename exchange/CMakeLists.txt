entcap_add_part(exchange USES writers capacity LINKS pugixml::pugixml
  HEADERS collect export
  COLD manifest stored_question)
