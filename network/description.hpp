// What a file says about a network, before any override. Every format and generator yields one:
//
//   const Description description = read_description("nsfnet.yaml");   // Parse once,
//   const Network network = build_network(description, {.channels = 2});  // build many times.
//
// A new member must also go through formats/stored.cpp, unless it has a row in setting_table.cpp.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "entcap/error.hpp"
#include "entcap/network_file.hpp"
#include "network/fiber.hpp"

namespace entcap {

struct Setting;
struct TextFile;
struct Value;

/// Both nodes must have coordinates.
double great_circle_km(const Node& a, const Node& b);

/// What is wrong with an imported fidelity or swap quality, or null. It is thrown only if the
/// question needs that number.
using DeferredError = std::shared_ptr<const InputError>;

struct NodeEntry {
  /// Unique and not empty: the id in the Network.
  std::string id;
  /// Other names that --source and --target take: an imported node's label, which other nodes may
  /// share, and the id that the file's edges know it by.
  std::string label;
  std::string file_id;
  std::optional<double> q;
  /// As the file gives them, so not always degrees.
  std::optional<double> lon;
  std::optional<double> lat;
  std::size_t line = 0;
  std::optional<double> swap_quality;
  DeferredError unusable;
  /// An imported node's attributes that are words, such as its city: each key and its text.
  std::vector<std::pair<std::string, std::string>> words;
};

struct LinkEntry {
  /// Indices into Description::nodes; equal for a self-loop.
  std::size_t from = 0;
  std::size_t to = 0;
  std::optional<double> p;
  std::optional<double> length_km;
  /// This link's own, in place of the fibre's.
  std::optional<double> attenuation_db_per_km;
  /// A whole number.
  std::optional<double> channels;
  std::size_t line = 0;
  /// As measured, so no scale applies to it.
  std::optional<double> loss_db;
  std::optional<double> fidelity;
  DeferredError unusable;
  /// Whether no scale applies to the length, as for a link that was added to a built network.
  bool is_scaled = false;
  /// Whole numbers.
  std::optional<double> memories;
  std::optional<double> purify;
  /// Whether no one has stated the length: it is a generator's default.
  bool has_default_length = false;
  /// Set by as_built(): the index of the link that this is, or is a part of.
  std::size_t origin = 0;
};

/// A node's name as typed, and the line on which it stands.
struct Mention {
  std::string name;
  std::size_t line = 0;
};

struct DemandEntry {
  Mention source;
  Mention target;
  std::optional<double> weight;
  std::optional<double> min_fidelity;
  /// A whole number.
  std::optional<double> max_hops;
  std::size_t line = 0;
};

struct Description {
  std::string file;
  std::string name;
  std::optional<Mention> source;
  std::optional<Mention> target;
  /// What serves for each of defaulted_keys() where a link or a node gives none.
  LinkEntry link_defaults;
  NodeEntry node_defaults;
  Fiber fiber;
  std::vector<NodeEntry> nodes;
  std::vector<LinkEntry> links;
  /// From parsing; build_network() passes them on.
  std::vector<std::string> warnings;
  /// The numeric attributes, which no reader knows, of links that have no p, loss or length.
  std::vector<std::string> passed_over;
  /// In place of `source` and `target`.
  std::vector<DemandEntry> demands;
  /// For a generated network: the whole document, from which it can be made with other settings.
  std::shared_ptr<const Value> recipe;
  /// A warning for questions that need fidelities, if the file gives them in a way that is not
  /// used.
  std::string unused_fidelity;
  /// Serves where the option of that name is not set.
  std::optional<double> default_length_km;
  /// The q of the repeaters that a split adds, where with_edits() has dropped the default.
  std::optional<double> new_repeater_q;
  /// Whether the links' keys were another tool's attributes, which may mean something else there.
  bool is_imported = false;

  /// These two keep to the limits on nodes and links.
  std::size_t add(NodeEntry node);
  void add(const LinkEntry& link);

  [[noreturn]] void fail(std::size_t line, const std::string& cause) const;
  void warn(std::size_t line, const std::string& text) { warnings.push_back(located(line, text)); }
  /// "file:line: text", as an error would read.
  std::string located(std::size_t line, const std::string& text) const;
};

/// The keys of links and nodes that `defaults` and the generators take.
std::vector<const Setting*> defaulted_keys();

/// Parses a file in any format, or standard input for "-".
Description read_description(const std::filesystem::path& path);
Description describe_text(const TextFile& file);
/// A network in entcap's own keys, or a generator such as {grid: {rows: 5, cols: 5}}.
Description describe_yaml(const Value& root);

/// Whether the file or the overrides give any link a fidelity, so that one of 1 is meant.
bool gives_fidelity(const Description& description, const ReadOptions& options);
/// The description's fibre under the overrides.
Fiber fiber_of(const Description& description, const ReadOptions& options);
/// The same for one link, which may have an attenuation of its own.
Fiber fiber_of(const LinkEntry& link, const Description& description, const ReadOptions& options);
/// Whether a link's p follows from its length, provided that it has one: nothing outranks it.
bool p_follows_length(const LinkEntry& link, const ReadOptions& options);
/// Applies the overrides and defaults. The links are those of as_built(), in order, less the
/// self-loops. Each Link::length_km comes out scaled.
Network build_network(const Description& description, const ReadOptions& options = {});
/// The description with the options' table of nodes taken in, and with the links that they split
/// cut.
Description as_built(const Description& description, const ReadOptions& options);

/// A description that gives `network` with no overrides. `network` was built from `description`
/// and `options`, and may since have got other values, other demands, and more nodes and links.
Description with_edits(Description description, const ReadOptions& options, const Network& network);

/// As the public network_yaml(), for a network built from `description` and `options`. A p that
/// follows from a scaled length or a loss is left out, so that the fibre's overrides still apply.
std::string network_yaml(const Network& network, const Description& description,
                         const ReadOptions& options);

}  // namespace entcap
