// One function for each format that other tools write.
#pragma once

#include "network/description.hpp"
#include "network/formats/encoding.hpp"
#include "network/formats/value.hpp"

namespace entcap {

namespace xml {
class Document;
}

/// Tells the format by the content, and by the extension where the content leaves it open.
Description describe_any_format(const TextFile& file);

Description describe_gml(const TextFile& file);
Description describe_graphml(xml::Document& document);
Description describe_node_link(const Value& root);
Description describe_sequence(const Value& root);
/// The part of the map `root` that is a topology of GNPy, or null.
const Value* find_gnpy_topology(const Value& root);
Description describe_gnpy(const Value& topology);
Description describe_sndlib_native(const TextFile& file);
Description describe_sndlib_xml(xml::Document& document);

/// Whether a row near the top names the columns of a link's two ends.
bool has_link_header(const TextFile& file);
Description describe_link_table(const TextFile& file);
/// `description` with the numbers that a table of its nodes gives.
Description with_node_table(Description description, const TextFile& file);

struct DemandTable {
  std::vector<DemandEntry> demands;
  std::vector<std::string> warnings;
};
DemandTable read_demand_table(const TextFile& file);

}  // namespace entcap
