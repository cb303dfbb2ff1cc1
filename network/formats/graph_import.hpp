// What the formats of graphs share: nodes with ids and labels, and edges that may be arcs.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "network/description.hpp"
#include "network/formats/link_reader.hpp"
#include "network/formats/value.hpp"
#include "network/node_names.hpp"

namespace entcap {

/// Takes every node first, then the edges. Each `item` is a map of attributes.
class GraphImport {
 public:
  explicit GraphImport(const std::string& file);

  /// Takes the graph's name, what it says of its units, its defaults, and its terminals if it has
  /// both `source` and `target`. It must come before the nodes.
  void read_graph(const Value& item);
  /// An edge may call the node 2 by the id 2.0, or the other way round.
  bool has_node(const std::string& id) const { return by_number_.contains(as_whole_number(id)); }
  void add_node(const std::string& id, const Value& item);
  void add_edge(const std::string& from, const std::string& to, const Value& item, bool directed);
  void warn(std::size_t line, const std::string& text) { description_.warn(line, text); }
  Description finish();

 private:
  std::size_t node(const std::string& id, const Value& edge) const;

  Description description_;
  IgnoredNumbers ignored_;
  LinkReader links_{description_, ignored_};
  std::unordered_map<std::string, std::size_t> index_;
  /// The same, by as_whole_number().
  std::unordered_map<std::string, std::size_t> by_number_;
  std::vector<std::size_t> arcs_;
  bool xy_are_degrees_ = false;
  /// Where networkx keeps the defaults of GraphML's keys.
  std::vector<Value> node_defaults_;
  std::vector<Value> edge_defaults_;
};

/// Makes one link of each two opposite arcs, and warns of it. `arcs` are indices into the links.
void join_opposite_arcs(Description& description, const std::vector<std::size_t>& arcs);

/// Warns if two links, which stay parallel links, join the same nodes in opposite directions.
void warn_of_both_directions(Description& description);

/// One attenuation for all links becomes the fibre's, so a converted file can give lengths alone.
void share_attenuation(Description& description);

/// Whether a flag is there and reads 1 or true.
bool is_set(const Value* flag);

}  // namespace entcap
