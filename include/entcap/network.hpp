// A quantum network: nodes that swap, and links that generate entangled pairs.
//
//   entcap::Network network;
//   const auto s = network.add_node("s");
//   const auto r = network.add_node("repeater", 0.9);
//   const auto t = network.add_node("t");
//   network.add_link({.from = s, .to = r, .p = 0.5, .channels = 2});
//   network.add_link({.from = r, .to = t, .p = 0.4});
//   network.set_terminals(s, t);
//
// A Network is a value: it owns its data and copies deeply. Whatever would make it invalid throws
// InputError and changes nothing.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace entcap {

/// The most channels that one link may have.
inline constexpr int max_channels = 100'000;

/// The most rounds of purification: each halves the pairs, so more would leave none.
inline constexpr int max_purify = 16;

/// The loss of standard fibre at 1550 nm.
inline constexpr double default_attenuation_db_per_km = 0.2;

/// How a link learns that it has made a pair. This gives its p from the fibre's transmissivity η.
enum class Heralding {
  direct,        ///< One photon crosses the fibre: efficiency × η.
  double_click,  ///< Two photons meet in the middle: efficiency² × η / 2.
  single_click,  ///< One of two reaches the middle: 2 × bright state × efficiency × √η.
};

/// Such as "single-click".
std::string_view name_of(Heralding heralding);

struct Node {
  std::string id;
  /// The probability that a swap succeeds. The source and the target need none.
  std::optional<double> q;
  /// Degrees east and north, where known.
  std::optional<double> lon;
  std::optional<double> lat;
  /// What a swap here multiplies a pair's Werner parameter by.
  double swap_quality = 1;

  bool operator==(const Node&) const = default;
};

/// An undirected link, which holds Binomial(channels, p) pairs in a time slot.
struct Link {
  /// Indices into Network::nodes().
  std::size_t from = 0;
  std::size_t to = 0;
  double p = 1;
  int channels = 1;
  /// The fibre's length, where known. Capacity depends on p alone.
  std::optional<double> length_km;
  /// Of the link's pairs, as Werner states: from 0.25 to 1.
  double fidelity = 1;
  /// It keeps so many of the pairs that it makes in a block, the freshest. Without it, it keeps
  /// all.
  std::optional<int> memories;
  /// The rounds of purification at the end of a block. Each joins the pairs two by two.
  int purify = 0;

  /// These four say where the link comes from. Its p and fidelity hold them, so == ignores them.
  /// The fibre's loss, unless that is its length at the default attenuation: see fiber_loss_db().
  std::optional<double> loss_db;
  Heralding heralding = Heralding::direct;
  /// Under single-click heralding, the α for which the Werner parameter was multiplied by 1 - 4α/3.
  std::optional<double> bright_state;
  /// Whether the length is only a generator's default. A written file does not keep this.
  bool has_default_length = false;

  /// The end that is not `node`.
  std::size_t other(std::size_t node) const { return node == from ? to : from; }
  bool operator==(const Link& link) const;
};

/// What the link's fibre loses, and the share η of photons that cross it, without the efficiency. A
/// link with a p of its own has them too. They are empty if it has no loss and no stated length.
std::optional<double> fiber_loss_db(const Link& link);
std::optional<double> transmissivity(const Link& link);

/// A pair of end users who want entanglement.
struct Demand {
  /// Indices into Network::nodes().
  std::size_t source = 0;
  std::size_t target = 0;
  double weight = 1;
  /// Paths beyond these limits are worth nothing to it.
  std::optional<double> min_fidelity;
  std::optional<int> max_hops;

  bool operator==(const Demand&) const = default;
};

/// The pairs that each link has left at the end of a time slot, in the order of Network::links().
using Snapshot = std::vector<int>;

class Network {
 public:
  /// Adds a node with a new, non-empty id and returns its index.
  std::size_t add_node(Node node);
  std::size_t add_node(std::string id, std::optional<double> q = std::nullopt);
  /// Adds a link between two different nodes and returns its index.
  std::size_t add_link(const Link& link);

  void set_name(std::string name) { name_ = std::move(name); }
  /// Makes these two the only demand.
  void set_terminals(std::size_t source, std::size_t target);
  void set_q(std::size_t node, double q);
  void set_p(std::size_t link, double p);
  void set_channels(std::size_t link, int channels);
  void set_fidelity(std::size_t link, double fidelity);
  void set_memories(std::size_t link, std::optional<int> memories);
  void set_purify(std::size_t link, int rounds);
  /// Replaces a link by another between the same ends.
  void set_link(std::size_t index, const Link& link);
  void set_swap_quality(std::size_t node, double quality);
  /// Adds a demand between two nodes that have none yet, and returns its index.
  std::size_t add_demand(const Demand& demand);
  void clear_demands() { demands_.clear(); }

  const std::string& name() const { return name_; }
  const std::vector<Node>& nodes() const { return nodes_; }
  const std::vector<Link>& links() const { return links_; }
  const std::vector<Demand>& demands() const { return demands_; }
  std::optional<std::size_t> find_node(const std::string& id) const;

  bool has_terminals() const { return !demands_.empty(); }
  /// The first demand's users. These two throw while there is no demand.
  std::size_t source() const;
  std::size_t target() const;
  /// What passing `node` multiplies a path's gain by: its q, or 1 for the users of the only demand.
  /// Among several demands a user swaps like any node, and one without a q gives 0.
  double swap_gain(std::size_t node) const;

  /// The snapshot with every channel up, less the pairs that memories and purification take.
  Snapshot full_snapshot() const;

  /// Throws unless the terminals are set and every repeater with a link has a q, as does every user
  /// on a path of another demand.
  void validate() const;
  /// Throws unless, besides, `snapshot` gives each link from 0 pairs to those of full_snapshot().
  void validate(const Snapshot& snapshot) const;

  bool operator==(const Network&) const = default;

 private:
  std::string name_;
  std::vector<Node> nodes_;
  std::vector<Link> links_;
  std::unordered_map<std::string, std::size_t> index_;
  std::vector<Demand> demands_;
};

}  // namespace entcap
