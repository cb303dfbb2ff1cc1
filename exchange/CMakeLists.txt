entcap_add_part(exchange USES writers capacity LINKS TBB::tbb pugixml::pugixml)
