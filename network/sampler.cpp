#include "network/sampler.hpp"

#include <algorithm>

#include "network/snapshots.hpp"

namespace entcap {

SnapshotSampler::SnapshotSampler(const Network& network) : starts_{0} {
  for (const Link& link : network.links()) {
    const std::vector<double> chances = pair_distribution(link);
    tails_.resize(starts_.back() + link.channels);
    long double tail = 0;
    for (int k = link.channels; k >= 1; --k) {
      tail += chances[k];
      tails_[starts_.back() + k - 1] = static_cast<double>(tail);
    }
    starts_.push_back(tails_.size());
  }
}

int SnapshotSampler::pairs(std::size_t link, double uniform) const {
  const double* first = tails_.data() + starts_[link];
  const double* last = tails_.data() + starts_[link + 1];
  if (last - first == 1) return uniform < *first ? 1 : 0;
  return static_cast<int>(
      std::partition_point(first, last, [uniform](double tail) { return uniform < tail; }) - first);
}

void SnapshotSampler::draw(Random& random, Snapshot& snapshot) const {
  snapshot.resize(starts_.size() - 1);
  for (std::size_t link = 0; link < snapshot.size(); ++link) {
    snapshot[link] = pairs(link, random.uniform());
  }
}

}  // namespace entcap
