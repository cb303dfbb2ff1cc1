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

/// The random count of one link. The rest of entcap knows a count only through these functions, so
/// it may have any distribution. Today that is Binomial(channels, p), or for a block whose pairs
/// are lost as they wait, a sum of binomials.
class PairCount {
 public:
  PairCount(const Link& link, const Block& block);

  /// No snapshot has fewer pairs, or more.
  int least() const { return p_ == 1 ? channels_ / slots_ : 0; }
  int most() const { return channels_; }
  double mean() const;
  /// P(at least one pair).
  double chance_up() const;
  /// About the most entries that distribution() has, or as many as would take as long to compute.
  double table_size() const;
  CountDistribution distribution() const;
  /// A draw that needs no table, given that it is positive. `uniform` lies below chance_up().
  int draw_positive(double uniform) const;

  // NOLINTNEXTLINE(modernize-use-nullptr): it mistakes the comparison that the compiler writes.
  auto operator<=>(const PairCount&) const = default;

 private:
  PairCount(int channels, double p) : channels_(channels), p_(p) {}
  /// The pairs of one age, which are binomial.
  PairCount of_age(int age) const { return {channels_ / slots_, p_ * std::exp(-age / lifetime_)}; }

  /// Over all slots.
  int channels_;
  double p_;
  /// Above 1 only with a finite lifetime.
  int slots_ = 1;
  double lifetime_ = HUGE_VAL;
};

/// The counts of all links. Links with equal counts are of one kind, and can share a table.
class PairCounts {
 public:
  explicit PairCounts(const Network& network, const Block& block = {});
  /// The counts of in_one_slot(question).
  explicit PairCounts(const Question& question);
 explicit PairCounts(const std::vector<PairCount>& counts);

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
