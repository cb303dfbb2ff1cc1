// How many pairs each link holds in a snapshot. The links are independent of one another.
#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

#include <memory>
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
  /// Less the counts at both ends that have no chance.
  CountDistribution without_zeros() const;
};

/// The random count of one link. The rest of entcap knows a count only through these functions, so
/// it may have any distribution. That is Binomial(channels, p); for a block whose pairs are lost as
/// they wait, a sum of binomials; and after memories or purification, a table.
class PairCount {
 public:
  PairCount(const Link& link, const Block& block);
  explicit PairCount(CountDistribution table);

  /// No snapshot has fewer pairs, or more.
  int least() const { return table_ ? table_->least : p_ == 1 ? channels_ / slots_ : 0; }
  int most() const { return channels_; }
  double mean() const;
  /// It has fewer pairs than this with a chance of exp(-nats) at most.
  int likely_least(double nats) const;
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
  /// In place of those.
  std::shared_ptr<const CountDistribution> table_;
};

/// The counts of all links. Links with equal counts are of one kind, and can share a table.
class PairCounts {
 public:
  explicit PairCounts(const Network& network, const Block& block = {});
  /// The counts of in_one_slot(question). Its links must not tie their ages.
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
