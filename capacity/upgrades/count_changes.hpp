// What a change of one link's distribution gains, as one snapshot shows it.
//
// Let V(k) be the snapshot's value with k pairs on the link, and T_k = P(at least k pairs). The
// mean of V is V(0) + Σ T_k (V(k) - V(k - 1)), so a change gains Σ ΔT_k (V(k) - V(k - 1)). Every
// change here raises all T_k.
#pragma once

#include <functional>
#include <optional>

#include "network/pair_counts.hpp"
#include "support/random.hpp"
#include "support/range.hpp"

namespace entcap {

/// What one link's pairs are worth in a snapshot. It solves for one more, and one less, only once.
class PairWorth {
 public:
  /// `solve(-1)` is what the last pair is worth, and `solve(k)` what k more would be.
  explicit PairWorth(std::function<Range(int change)> solve) : solve_(std::move(solve)) {}

  Range last() { return last_ ? *last_ : last_.emplace(solve_(-1)); }
  Range more(int pairs = 1) {
    if (pairs > 1) return solve_(pairs);
    return next_ ? *next_ : next_.emplace(solve_(1));
  }

 private:
  std::function<Range(int)> solve_;
  std::optional<Range> last_;
  std::optional<Range> next_;
};

/// `sees_zero` is false for draws that may never show the link without a pair, as planted ones. A
/// snapshot with one pair then stands for those with none, by the ratio of their chances.
class CountChange {
 public:
  /// A derivative: the sum of factor × the change to each distribution. The term of k is taken from
  /// the snapshots with k pairs and with k - 1, and none gets a weight above `most_weight`.
  static CountChange slope(const CountDistribution& now,
                           const std::vector<std::pair<double, CountDistribution>>& steps,
                           double most_weight);
  /// A finite change. The new count is the one of the same quantile, drawn given that it is larger.
  static CountChange rise(const CountDistribution& now, const CountDistribution& then);

  /// Its mean over the snapshots is the gain.
  Range sample(int pairs, bool sees_zero, PairWorth& worth, Random& random) const;
  /// No sample exceeds this times the worth of one pair.
  double most_pairs(bool sees_zero) const;
  /// No sample exceeds this times the worth of any number of pairs.
  double most_weight(bool sees_zero) const;

 private:
  /// The weights of the last pair's worth, and of the gain from more.
  struct Weights {
    double last = 0;
    double more = 0;
    /// For a rise: the count grows for the quantiles from `tail` to `tail` + `moved`.
    double tail = 0;
    double moved = 0;
  };

  Weights weights(int pairs, bool sees_zero) const;
  /// `uniform` is above 0.
  int pairs_added(int pairs, const Weights& weights, double uniform) const;

  int least_ = 0;
  /// By count from `least_`.
  std::vector<Weights> weights_;
  Weights one_for_zero_;
  /// For a rise: the new T_k, from k = `least_`.
  std::vector<double> new_tails_;
};

/// The changes of a link whose pairs are all alike. Those that need no table are empty.
struct LinkChanges {
  LinkChanges() = default;
  LinkChanges(const Link& link, const Block& block);

  std::optional<CountChange> by_p;
  std::optional<CountChange> extra_channel;
  std::optional<CountChange> one_db;
  /// Purification works more often on cleaner pairs.
  std::optional<CountChange> by_fidelity;
};

}  // namespace entcap
