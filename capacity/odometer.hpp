#pragma once

#include <cstdint>
#include <vector>

#include "capacity/factoring/pairs.hpp"
#include "network/pair_counts.hpp"

namespace entcap {

/// Numbers the snapshots of positive probability, the last link fastest.
class Odometer {
 public:
  explicit Odometer(const PairCounts& counts) {
    for (std::size_t link = 0; link < counts.size(); ++link) {
      const factoring::Pairs* pairs = factoring::make_pairs(arena_, counts[link]);
      wheels_.push_back(pairs);
      if (count_ > most_snapshots / size(*pairs)) {
        count_ = 0;
        return;
      }
      count_ *= size(*pairs);
    }
  }

  /// 0 if there are too many.
  std::uint64_t count() const { return count_; }

  /// Calls `visit(snapshot, probability)` for the numbers from `first` to before `last`, while it
  /// returns true. Says whether it got through.
  template <class Visit>
  bool visit(std::uint64_t first, std::uint64_t last, const Visit& visit) const {
    const std::size_t links = wheels_.size();
    Snapshot snapshot(links);
    std::uint64_t rest = first;
    for (std::size_t i = links; i-- > 0; rest /= size(*wheels_[i])) {
      snapshot[i] = wheels_[i]->least + static_cast<int>(rest % size(*wheels_[i]));
    }
    std::vector<double> chance(links + 1, 1);
    for (std::size_t changed = 0; first < last; ++first) {
      for (std::size_t i = changed; i < links; ++i) {
        chance[i + 1] = chance[i] * wheels_[i]->chance(snapshot[i]);
      }
      if (!visit(snapshot, chance[links])) return false;
      for (changed = links; changed > 0;) {
        --changed;
        if (snapshot[changed]++ < wheels_[changed]->most) break;
        snapshot[changed] = wheels_[changed]->least;
      }
    }
    return true;
  }

 private:
  /// Years of work for one core.
  static constexpr std::uint64_t most_snapshots = 1'000'000'000'000'000;

  static std::uint64_t size(const factoring::Pairs& pairs) { return pairs.most - pairs.least + 1; }

  factoring::Arena arena_;
  std::vector<const factoring::Pairs*> wheels_;
  std::uint64_t count_ = 1;
};

}  // namespace entcap
