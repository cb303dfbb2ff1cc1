#include "capacity/upgrades/count_changes.hpp"

#include <algorithm>
#include <numeric>

#include "capacity/upgrades/parts.hpp"

namespace entcap {
namespace {

/// Terms below this share of all ΔT_k are left out, as their weights would only widen the range.
/// All of them together are less than every interval's allowance for the cut-off.
constexpr double negligible_term = 1e-18;
/// The least of 1 - Random::uniform().
constexpr double least_uniform = 0x1p-53;

/// T_k, for k from `least` to `most`.
std::vector<double> tails_of(const CountDistribution& table, int least, int most) {
  std::vector<double> tails(most - least + 1);
  double sum = 0;
  for (int k = std::max(most, table.most()); k >= least; --k) {
    sum += table.chance(k);
    if (k <= most) tails[k - least] = sum;
  }
  return tails;
}

/// ΔT_k for each k of `now`, and one more. Each comes from the nearer end, to keep its digits.
std::vector<double> tail_changes(const CountDistribution& now, const CountDistribution& then) {
  const std::vector<double> tails = tails_of(now, now.least, now.most() + 1);
  std::vector<double> changes = tails_of(then, now.least, now.most() + 1);
  double lost_below = 0;
  for (int k = then.least; k < now.least; ++k) lost_below -= then.chance(k);
  for (int i = 0; i < std::ssize(tails); ++i) {
    changes[i] = tails[i] > 0.5 ? lost_below : changes[i] - tails[i];
    lost_below += now.chance(now.least + i) - then.chance(now.least + i);
  }
  return changes;
}

void drop_negligible(std::vector<double>& changes) {
  const double sum = std::accumulate(changes.begin(), changes.end(), 0.0);
  for (double& change : changes) change = change > negligible_term * std::abs(sum) ? change : 0;
}

double ratio_of(double change, double chance) {
  return chance > 0 ? change / chance : 0;
}

}  // namespace

CountChange CountChange::slope(const CountDistribution& now,
                               const std::vector<std::pair<double, CountDistribution>>& steps,
                               double most_weight) {
  std::vector<double> slopes(now.chances.size() + 1);
  for (const auto& [factor, then] : steps) {
    const std::vector<double> changes = tail_changes(now, then);
    for (std::size_t i = 0; i < slopes.size(); ++i) slopes[i] += factor * changes[i];
  }
  drop_negligible(slopes);
  const auto slope_at = [&](int k) {
    return k >= std::max(1, now.least) ? slopes[k - now.least] : 0;
  };
  const auto weight = [&](int k) {
    return std::min(most_weight, ratio_of(slope_at(k), now.chance(k) + now.chance(k - 1)));
  };
  CountChange change;
  change.least_ = now.least;
  for (int k = now.least; k <= now.most(); ++k)
    change.weights_.push_back({weight(k), weight(k + 1)});
  if (now.chance(1) > 0) change.one_for_zero_ = {slope_at(1) / now.chance(1), weight(2)};
  return change;
}

CountChange CountChange::rise(const CountDistribution& now, const CountDistribution& then) {
  std::vector<double> changes = tail_changes(now, then);
  drop_negligible(changes);
  const std::vector<double> tails = tails_of(now, now.least, now.most() + 1);
  CountChange change;
  change.least_ = now.least;
  change.new_tails_ = tails_of(then, now.least, std::max(now.most(), then.most()));
  for (std::size_t i = 0; i < now.chances.size(); ++i) {
    const double moved = std::min(now.chances[i], changes[i + 1]);
    change.weights_.push_back({0, ratio_of(moved, now.chances[i]), tails[i + 1], moved});
  }
  if (const double one = now.chance(1); one > 0) {
    const std::size_t place = now.least == 0 ? 1 : 0;
    const double moved = changes[place + 1];
    change.one_for_zero_ = {changes[place] / one, moved / one, tails[place + 1], moved};
  }
  return change;
}

CountChange::Weights CountChange::weights(int pairs, bool sees_zero) const {
  if (!sees_zero && pairs <= 1) return pairs == 1 ? one_for_zero_ : Weights{};
  const int place = pairs - least_;
  return place >= 0 && place < std::ssize(weights_) ? weights_[place] : Weights{};
}

int CountChange::pairs_added(int pairs, const Weights& weights, double uniform) const {
  const double quantile = weights.tail + uniform * weights.moved;
  const auto end =
      std::ranges::partition_point(new_tails_, [&](double tail) { return tail >= quantile; });
  return std::max(1, least_ + static_cast<int>(end - new_tails_.begin()) - 1 - pairs);
}

Range CountChange::sample(int pairs, bool sees_zero, PairWorth& worth, Random& random) const {
  const Weights own = weights(pairs, sees_zero);
  Range sum;
  if (own.last > 0) sum += own.last * worth.last();
  if (own.more > 0) sum += own.more * worth.more(pairs_added(pairs, own, 1 - random.uniform()));
  return sum;
}

double CountChange::most_pairs(bool sees_zero) const {
  double most = 0;
  for (int pairs = least_; pairs < least_ + std::ssize(weights_); ++pairs) {
    const Weights own = weights(pairs, sees_zero);
    most = std::max(most, own.last + own.more * pairs_added(pairs, own, least_uniform));
  }
  return most;
}

double CountChange::most_weight(bool sees_zero) const {
  double most = 0;
  for (int pairs = least_; pairs < least_ + std::ssize(weights_); ++pairs) {
    const Weights own = weights(pairs, sees_zero);
    most = std::max(most, own.last + own.more);
  }
  return most;
}

LinkChanges::LinkChanges(const Link& link, const Block& block) {
  const auto with = [&]<class Value>(Value Link::*member, Value value) {
    Link changed = link;
    changed.*member = value;
    return PairCount(changed, block).distribution();
  };
  // Under a lifetime a table takes a step for each slot, which 1 dB alone is not worth.
  if (block.slots > 1 && block.lifetime && !drops_pairs(link, block)) return;
  const CountDistribution now = PairCount(link, block).distribution();
  if (!has_one_try(link, block))
    one_db = CountChange::rise(now, with(&Link::p, p_after_one_db(link)));
  if (!drops_pairs(link, block)) return;
  extra_channel = CountChange::rise(now, with(&Link::channels, link.channels + 1));
  std::vector<std::pair<double, CountDistribution>> steps;
  for (const auto& [factor, p] : steps_in_p(link, block))
    steps.emplace_back(factor, with(&Link::p, p));
  // One try changes the count by one at most, so T'_k ≤ tries × (P(k) + P(k - 1)).
  by_p = CountChange::slope(now, steps, link.channels * block.slots);
  if (link.purify == 0) return;
  const double cleaner = nudged(link.fidelity);
  by_fidelity = CountChange::slope(
      now, {{1 / (cleaner - link.fidelity), with(&Link::fidelity, cleaner)}}, HUGE_VAL);
}

}  // namespace entcap
