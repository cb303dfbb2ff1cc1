// The `local` policy: each repeater swaps knowing only its own links and the hop distances of its
// neighbours. docs/policies.md states the rule and its tie-breaks.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "network/aged_pairs.hpp"
#include "network/valuation.hpp"
#include "solvers/router.hpp"

namespace entcap {

/// Give it the whole network and the whole snapshot: a dead end changes the distances and draws
/// swaps.
class LocalPolicy final : public Router {
 public:
  static constexpr Needs needs{.one_demand = true};

  LocalPolicy(const Question& question, const Deadline& deadline);

  /// The summed value of the chains from source to target. Allocates nothing, and its cost does not
  /// grow with the number of pairs on a link.
  Range value(const Snapshot& snapshot, Effort& effort) override;
  Range lazy_value(const LazySnapshot& snapshot, Effort& effort) override;
  /// The same where each pair adds a noise of its own to its link's. The best pairs go first.
  double value_of_aged(const HeldPairs& pairs, Effort& effort);
  /// Those chains. One may pass a repeater twice, and then pays for both swaps.
  Routing routing(const Snapshot& snapshot, std::uint64_t steps) override;

 private:
  /// One end of a link. A node's ports are adjacent, the neighbour nearest the source first.
  struct Port {
    std::uint32_t link;
    std::uint32_t neighbour;
    /// The port at the link's other end.
    std::uint32_t opposite;
    /// The neighbour's hop distances.
    std::uint32_t to_source;
    std::uint32_t to_target;
  };
  /// `count` swaps, which join consecutive pairs of two ports, from the pairs `first` on.
  struct Join {
    std::uint32_t port[2];
    int first[2];
    int count;
  };
  struct Repeater {
    PathTotals swap;
    /// Its range in `ports_`, and in `by_target_` and `joins_` too: each join empties a port.
    std::uint32_t begin;
    std::uint32_t end;
    std::uint32_t joins_end;
    /// The snapshot that its joins belong to.
    std::uint64_t round;
  };
  /// Chains that have run side by side so far, and leave by consecutive pairs of `port`.
  struct Bundle {
    /// Up to the node that it leaves.
    PathTotals totals;
    std::uint32_t port;
    int first;
    int count;
    /// Of its first chain, among those that leave the source by one port.
    int number;
  };

  template <class Counts>
  Range value_of(const Counts& snapshot, Effort& effort);
  template <class Counts>
  void choose_swaps(Repeater& repeater, const Counts& snapshot);
  template <class Counts, class Step, class Arrive>
  void follow_chains(const Counts& snapshot, Step step, Arrive arrive);

  const Network& network_;
  Valuation valuation_;
  /// What each link adds to a path.
  std::vector<PathTotals> links_;
  std::uint32_t source_;
  std::uint32_t target_;
  std::vector<Repeater> repeaters_;
  std::vector<Port> ports_;
  /// Each node's ports, the neighbour nearest the target first.
  std::vector<std::uint32_t> by_target_;
  std::vector<int> pairs_left_;
  std::vector<Join> joins_;
  std::vector<Bundle> pending_;
  std::uint64_t round_ = 0;
};

}  // namespace entcap
