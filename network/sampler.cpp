#include "network/sampler.hpp"

#include <algorithm>

namespace entcap {
namespace {

/// Entries of 8 bytes.
constexpr double most_tabulated = 2e6;

}  // namespace

SnapshotSampler::SnapshotSampler(const PairCounts& counts) {
  std::vector<Entry> kinds;
  double tabulated = 0;
  for (const PairCount& count : counts.kinds()) {
    if (count.most() == 1) {
      kinds.push_back({.chance_up = count.chance_up(), .size = 1});
    } else if ((tabulated += count.table_size()) <= most_tabulated) {
      kinds.push_back(tabulate(count));
    } else {
      kinds.push_back({count.chance_up(), static_cast<std::uint32_t>(untabled_.size())});
      untabled_.push_back(count);
    }
  }
  for (std::size_t i = 0; i < counts.size(); ++i) links_.push_back(kinds[counts.kind_of(i)]);
}

SnapshotSampler::Entry SnapshotSampler::tabulate(const PairCount& count) {
  const CountDistribution distribution = count.distribution();
  const std::size_t start = tails_.size();
  // Counts that no uniform can fall short of need no entry.
  long double tail = 0;
  int pairs = std::max(1, distribution.most());
  for (; pairs > 1 && tail + distribution.chance(pairs) < 1 - 0x1p-53; --pairs) {
    tail += distribution.chance(pairs);
    tails_.push_back(static_cast<double>(tail));
  }
  tails_.push_back(pairs > 1 ? 1 : static_cast<double>(tail + distribution.chance(1)));
  std::reverse(tails_.begin() + static_cast<std::ptrdiff_t>(start), tails_.end());
  return {tails_[start], static_cast<std::uint32_t>(start),
          static_cast<std::uint32_t>(tails_.size() - start), pairs - 1};
}

int SnapshotSampler::many_pairs(const Entry& entry, double uniform) const {
  if (entry.size == 0) {
    return uniform < entry.chance_up ? untabled_[entry.start].draw_positive(uniform) : 0;
  }
  const double* first = tails_.data() + entry.start;
  const double* end = std::partition_point(first, first + entry.size,
                                           [uniform](double tail) { return uniform < tail; });
  return entry.sure + static_cast<int>(end - first);
}

int SnapshotSampler::pairs_if_up(std::size_t link, double uniform) const {
  return std::max(1, pairs(link, uniform * chance_up(link)));
}

void SnapshotSampler::draw(Random& random, Snapshot& snapshot) const {
  snapshot.resize(links_.size());
  for (std::size_t link = 0; link < snapshot.size(); ++link) {
    snapshot[link] = pairs(link, random.uniform());
  }
}

}  // namespace entcap
