// The distribution of the pairs on an edge, and what reductions and splits make of it.
#pragma once

#include <cstdint>

#include "capacity/factoring/arena.hpp"
#include "network/pair_counts.hpp"

namespace entcap::factoring {

/// In a split, a count with more values than this below its need is halved first. That keeps the
/// boxes few, and the depth down.
inline constexpr int widest_step = 12;

/// Never changed once made. Every probability is a sum of products of positive terms, never a
/// difference, so the smallest keep their precision.
struct Pairs {
  int least = 0;
  int most = 0;
  /// Equal for distributions that are equal but for their last few bits.
  std::uint64_t tag = 0;
  /// P(k pairs) for k from `least` to `most`.
  const double* chances = nullptr;

  double chance(int count) const { return count < least ? 0 : chances[count - least]; }
  /// P(from ≤ pairs ≤ to), for bounds within the range.
  double chance(int from, int to) const {
    double sum = 0;
    for (int k = from; k <= to; ++k) sum += chances[k - least];
    return sum;
  }
  double at_least(int count) const { return count <= least ? 1 : chance(count, most); }
  double mean() const;
  /// The count for a `uniform` from [0, 1); a smaller one never gives fewer.
  int quantile(double uniform) const;
};

const Pairs* make_pairs(Arena& arena, const PairCount& count);
const Pairs* copy_pairs(Arena& arena, const Pairs& pairs);
const Pairs* sure_pairs(Arena& arena, int count);
/// Conditioned on from ≤ pairs ≤ to, which has the positive probability `chance`.
const Pairs* between(Arena& arena, const Pairs& pairs, int from, int to, double chance);
/// min(pairs, cap).
const Pairs* capped(Arena& arena, const Pairs& pairs, int cap);
/// min(a, b): two edges in series.
const Pairs* least_of(Arena& arena, const Pairs& a, const Pairs& b);
/// a + b: two edges side by side.
const Pairs* sum_of(Arena& arena, const Pairs& a, const Pairs& b);

}  // namespace entcap::factoring
