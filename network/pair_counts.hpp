// How many pairs each link holds in a snapshot. The links are independent of one another.
#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

#include "entcap/question.hpp"

namespace entcap {

/// The counts whose probability a double can hold, each to full relative precision.
struct CountDistribution {
  int least = 0;
  /// P(k pairs) for k from `least` up.
  std::vector<double> chances;

  int most() const { return least + static_cast<int>(chances.size()) - 1; }
  double chance(int count) const {
    return count < least || count > most() ? 0 : chances[count - least];
  }
};

/// The random count of one link: Binomial(channels, p), or for a block whose pairs are lost as they
/// wait, a sum of binomials.
struct PairCount {
  /// Over all slots.
  int channels = 1;
  double p = 1;
  /// Above 1 only with a finite lifetime.
  int slots = 1;
  double lifetime = HUGE_VAL;

  /// The pairs of one age, which are binomial.
  PairCount of_age(int age) const { return {channels / slots, p * std::exp(-age / lifetime)}; }
  double mean() const;
  /// P(at least one pair).
  double chance_up() const;
  /// About the most entries that distribution() has, or as many as would take as long to compute.
  double table_size() const;
  CountDistribution distribution() const;

  // NOLINTNEXTLINE(modernize-use-nullptr): it mistakes the comparison that the compiler writes.
  auto operator<=>(const PairCount&) const = default;
};

/// The counts of all links. Links with equal counts are of one kind, and can share a table.
class PairCounts {
 public:
  explicit PairCounts(const Network& network, const Block& block = {});
  /// The counts of in_one_slot(question).
  explicit PairCounts(const Question& question);

  std::size_t size() const { return kind_of_.size(); }
  const PairCount& operator[](std::size_t link) const { return kinds_[kind_of_[link]]; }
  const std::vector<PairCount>& kinds() const { return kinds_; }
  std::size_t kind_of(std::size_t link) const { return kind_of_[link]; }
  /// The entries that a table for each link would have together.
  double table_size() const;

 private:
  std::vector<PairCount> kinds_;
  std::vector<std::size_t> kind_of_;
};

}  // namespace entcap
