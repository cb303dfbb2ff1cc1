// Reading a network from a file: entcap's own YAML, GML, GraphML, node-link JSON, a SeQUeNCe or
// GNPy topology, an SNDlib network or a table of links. The content and the extension tell which.
//
//   const entcap::Network network = entcap::read_network(
//       "Abilene.gml", {.source = "Seattle", .target = "New York", .q = 0.9, .length_scale =
//       0.001});
//
// Any fault in the file or the options throws InputError, with the file and the line where known.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "entcap/network.hpp"

namespace entcap {

/// A Demand whose users are given by their names.
struct NamedDemand {
  std::string source;
  std::string target;
  double weight = 1;
  std::optional<double> min_fidelity;
  std::optional<int> max_hops;

  bool operator==(const NamedDemand&) const = default;
};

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
  /// A CSV table that gives nodes their q, their swap quality or their coordinates.
  std::optional<std::filesystem::path> nodes_table;

  /// When set, the result passes Network::validate(). When not, it may lack terminals and q.
  bool require_complete = true;
  /// Called with each warning, such as a dropped self-loop or a target that cannot be reached.
  std::function<void(const std::string&)> warn;

  /// These override the file, for every link or node.
  std::optional<double> fidelity;
  std::optional<double> swap_quality;
  /// Whether the answer will depend on fidelities. An imported file's unusable `fidelity` or
  /// `swap_quality` is then an error, and otherwise a warning. NetworkSource::question() sets this.
  bool needs_fidelities = false;

  /// Each of these three replaces the file's end users, as `source` and `target` do. Giving the end
  /// users in more than one way is an error.
  std::vector<NamedDemand> demands;
  /// A CSV table with the columns source and target, and any of weight, min_fidelity and max_hops.
  std::optional<std::filesystem::path> demands_table;
  /// So many different pairs of nodes: the first of a sequence that depends only on the seed, which
  /// is 1 unless it is set, and on the number of nodes.
  std::optional<std::size_t> random_demands;
  std::optional<std::uint64_t> demand_seed;

  /// These override the file, for every link.
  std::optional<int> memories;
  std::optional<int> purify;

  /// These two override the file's fibre. A bright state goes with single-click heralding.
  std::optional<Heralding> heralding;
  std::optional<double> bright_state;
  /// Cuts each longer link, after scaling, into the fewest equal parts of at most this length. The
  /// parts take the link's place among the links, and the new repeaters come after the other nodes.
  std::optional<double> split_km;
};

/// Reads the file at `path`, or standard input for "-".
Network read_network(const std::filesystem::path& path, const ReadOptions& options = {});

/// Reads a file's content from memory. `file_name` serves for messages and for its extension.
Network parse_network(std::string_view content, const ReadOptions& options = {},
                      const std::string& file_name = "");

/// The text of a network file that reads back as a Network equal to this one.
std::string network_yaml(const Network& network);

}  // namespace entcap
