// Reading a network from a file: entcap's own YAML, GML, GraphML, node-link JSON, a SeQUeNCe
// topology, an SNDlib network or a table of links. The content and the extension tell the format.
//
//   const entcap::Network network = entcap::read_network(
//       "Abilene.gml", {.source = "Seattle", .target = "New York", .q = 0.9, .length_scale =
//       0.001});
//
// Any fault in the file or the options throws InputError, with the file and the line where known.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "entcap/network.hpp"

namespace entcap {

struct ReadOptions {
  /// These override the file, for every link or node.
  std::optional<std::string> source;
  std::optional<std::string> target;
  std::optional<double> p;
  std::optional<double> q;
  std::optional<int> channels;
  /// These three override the file's fibre, and so change each p that comes from a length. The
  /// efficiency also changes each p that comes from a `loss_db`.
  std::optional<double> attenuation_db_per_km;
  std::optional<double> efficiency;
  std::optional<double> length_scale;

  /// The length, before scaling, of each link that has no p, no length and no coordinates.
  std::optional<double> default_length_km;
  /// A CSV table that gives nodes their q or their coordinates.
  std::optional<std::filesystem::path> nodes_table;

  /// When set, the result passes Network::validate(). When not, it may lack terminals and q.
  bool require_complete = true;
  /// Called with each warning, such as a dropped self-loop or a target that cannot be reached.
  std::function<void(const std::string&)> warn;
};

/// Reads the file at `path`, or standard input for "-".
Network read_network(const std::filesystem::path& path, const ReadOptions& options = {});

/// Reads a file's content from memory. `file_name` serves for messages and for its extension.
Network parse_network(std::string_view content, const ReadOptions& options = {},
                      const std::string& file_name = "");

/// The text of a network file that reads back as a Network equal to this one.
std::string network_yaml(const Network& network);

}  // namespace entcap
