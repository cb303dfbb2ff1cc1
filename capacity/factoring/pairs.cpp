#include "capacity/factoring/pairs.hpp"

#include <algorithm>
#include <bit>
#include <limits>

#include "support/hash.hpp"

namespace entcap::factoring {
namespace {

constexpr double certain = 1;
constexpr Pairs one_sure_pair{1, 1, 1, &certain};

/// The same product, taken in another order, differs in these bits.
constexpr int ignored_bits = 6;

/// Drops the ends whose probability has underflowed, and adds the tag.
const Pairs* seal(Arena& arena, int least, int most, const double* chances) {
  while (most > least && chances[most - least] == 0) --most;
  for (; least < most && chances[0] == 0; ++chances) ++least;
  if (least == most) return sure_pairs(arena, least);
  std::uint64_t tag = least;
  for (int k = 0; k <= most - least; ++k) {
    const auto bits = std::bit_cast<std::uint64_t>(chances[k]);
    tag = mix(tag, (bits + (1 << (ignored_bits - 1))) >> ignored_bits);
  }
  return &(*arena.make<Pairs>() = {least, most, tag, chances});
}

}  // namespace

double Pairs::mean() const {
  double sum = 0;
  for (int k = least; k <= most; ++k) sum += k * chances[k - least];
  return sum;
}

int Pairs::quantile(double uniform) const {
  int count = most;
  while (count > least && (uniform -= chance(count)) >= 0) --count;
  return count;
}

const Pairs* make_pairs(Arena& arena, const PairCount& count) {
  const CountDistribution table = count.distribution();
  return seal(arena, table.least, table.most(),
              arena.copy(table.chances.data(), table.chances.size()));
}

const Pairs* copy_pairs(Arena& arena, const Pairs& pairs) {
  Pairs* copy = arena.copy(&pairs, 1);
  copy->chances = arena.copy(pairs.chances, pairs.most - pairs.least + 1);
  return copy;
}

const Pairs* sure_pairs(Arena& arena, int count) {
  if (count == 1) return &one_sure_pair;
  return &(*arena.make<Pairs>() = {count, count, static_cast<std::uint64_t>(count), &certain});
}

const Pairs* between(Arena& arena, const Pairs& pairs, int from, int to, double chance) {
  if (from == to) return sure_pairs(arena, from);
  double* chances = arena.make<double>(to - from + 1);
  for (int k = from; k <= to; ++k) chances[k - from] = pairs.chance(k) / chance;
  return seal(arena, from, to, chances);
}

const Pairs* capped(Arena& arena, const Pairs& pairs, int cap) {
  if (cap >= pairs.most) return &pairs;
  if (cap <= pairs.least) return sure_pairs(arena, cap);
  double* chances = arena.copy(pairs.chances, cap - pairs.least + 1);
  chances[cap - pairs.least] = pairs.at_least(cap);
  return seal(arena, pairs.least, cap, chances);
}

const Pairs* least_of(Arena& arena, const Pairs& a, const Pairs& b) {
  if (a.most <= b.least) return &a;
  if (b.most <= a.least) return &b;
  const int least = std::min(a.least, b.least);
  const int most = std::min(a.most, b.most);
  double* chances = arena.make<double>(most - least + 1);
  double a_above = a.chance(most + 1, a.most);
  double b_above = b.chance(most + 1, b.most);
  for (int k = most; k >= least; --k) {
    b_above += b.chance(k);
    chances[k - least] = a.chance(k) * b_above + b.chance(k) * a_above;
    a_above += a.chance(k);
  }
  return seal(arena, least, most, chances);
}

const Pairs* sum_of(Arena& arena, const Pairs& a, const Pairs& b) {
  const int least = a.least + b.least;
  const int most = a.most + b.most;
  double* chances = arena.make<double>(most - least + 1);
  std::fill_n(chances, most - least + 1, 0.0);
  for (int i = 0; i <= a.most - a.least; ++i) {
    // Products that underflow take a hundred times as long, and long tails have many.
    const double faintest = std::numeric_limits<double>::min() / a.chances[i];
    int first = 0;
    int last = b.most - b.least;
    while (first <= last && b.chances[first] < faintest) ++first;
    while (first < last && b.chances[last] < faintest) --last;
    for (int j = first; j <= last; ++j) chances[i + j] += a.chances[i] * b.chances[j];
  }
  return seal(arena, least, most, chances);
}

}  // namespace entcap::factoring
