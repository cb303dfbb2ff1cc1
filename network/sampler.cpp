#include "network/sampler.hpp"

#include <algorithm>

#include "network/snapshots.hpp"

namespace entcap {

SnapshotSampler::SnapshotSampler(const Network& network) : starts_{0} {
  for (const Link& link : network.links()) {
    const std::vector<double> chances = pair_distribution(link);
    // Counts that no uniform can fall short of, or reach, need no entry.
    long double tail = 0;
    int count = link.channels;
    for (; count > 1 && tail + chances[count] < 1 - 0x1p-53; --count) {
      tail += chances[count];
      if (tail > 0) tails_.push_back(static_cast<double>(tail));
    }
    tails_.push_back(count > 1 ? 1 : static_cast<double>(tail + chances[1]));
    std::reverse(tails_.begin() + static_cast<std::ptrdiff_t>(starts_.back()), tails_.end());
    sure_.push_back(count - 1);
    starts_.push_back(tails_.size());
  }
}

int SnapshotSampler::pairs(std::size_t link, double uniform) const {
  const double* first = tails_.data() + starts_[link];
  const double* last = tails_.data() + starts_[link + 1];
  if (last - first == 1) return sure_[link] + (uniform < *first ? 1 : 0);
  return sure_[link] +
         static_cast<int>(
             std::partition_point(first, last, [uniform](double tail) { return uniform < tail; }) -
             first);
}

void SnapshotSampler::draw(Random& random, Snapshot& snapshot) const {
  snapshot.resize(starts_.size() - 1);
  for (std::size_t link = 0; link < snapshot.size(); ++link) {
    snapshot[link] = pairs(link, random.uniform());
  }
}

}  // namespace entcap
