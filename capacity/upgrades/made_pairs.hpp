// One link's block under a coherence time, try by try, so that it can be changed and drawn again.
//
// Whether a pair survives is decided by its rank among those kept, and whether a join works by its
// round and its rank. With the same random numbers, more or fresher pairs thus never leave worse
// ones, and no difference is negative.
#pragma once

#include <compare>
#include <vector>

#include "network/aged_pairs.hpp"

namespace entcap {

struct Try {
  int age = 0;
  int channel = 0;

  // NOLINTNEXTLINE(modernize-use-nullptr): it mistakes the comparison that the compiler writes.
  auto operator<=>(const Try&) const = default;
};

/// The freshest `most` of the tries that succeed, each with this chance.
std::vector<Try> successes(double chance, int channels, int slots, std::size_t most,
                           Random& random);

/// The ages of the surviving pairs that a higher p adds to a link which drops none. `held` are
/// those that it has, the freshest first.
std::vector<int> ages_added(const Link& link, const Block& block, double higher_p,
                            std::span<const PairGroup> held, Random& random);

/// What the memories and the purification leave.
struct PairsLeft {
  /// The best first.
  std::vector<PairGroup> groups;
  /// The slopes in the link's fidelity: of ln(the Werner parameter) for each group, and of ln(the
  /// chance) for each join that worked.
  std::vector<double> group_slopes;
  std::vector<double> join_slopes;
};

class MadePairs {
 public:
  /// Draws the link's tries. Both arguments must outlive it.
  MadePairs(const Link& link, const Block& block, std::uint64_t key);

  /// The tries that can leave a pair, and the pairs that the memories take.
  int tries() const { return link_.channels * slots_; }
  std::size_t kept() const { return std::min(made_.size(), memories_); }

  PairsLeft left() const { return left_of(made_); }
  PairsLeft without(std::size_t kept_pair) const;
  /// `join` is an index into PairsLeft::join_slopes.
  PairsLeft with_failed(std::size_t join) const { return left_of(made_, join); }
  PairsLeft with_one_success(Random& random) const;
  PairsLeft with_channel(Random& random) const;
  PairsLeft with_p(double higher_p, Random& random) const;

 private:
  PairsLeft with(const std::vector<Try>& more) const;
  PairsLeft left_of(const std::vector<Try>& made, std::size_t failed_join = SIZE_MAX) const;

  const Link& link_;
  const Block& block_;
  std::uint64_t key_;
  int slots_;
  std::size_t memories_;
  /// With one beyond the memories, which takes the place of any that is taken off.
  std::vector<Try> made_;
};

/// No pair's Werner parameter rises faster with the link's fidelity.
double steepest_werner(const Link& link);

/// A number that so many tries exceed by `cut_off_share` successes at most, on average.
int likely_successes(int tries, double chance);

}  // namespace entcap
