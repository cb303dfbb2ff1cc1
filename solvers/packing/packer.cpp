#include "solvers/packing/packer.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "solvers/packing/faint_demands.hpp"

namespace entcap::packing {
namespace {

/// Relative to the best path's value. The simplex must take every column that the pricing offers.
constexpr double pricing_tolerance = 3 * simplex_tolerance;
struct Tuning {
  /// For each demand.
  int columns_in_a_round;
  /// A snapshot starts from the last basis if at most this share of its links is empty.
  double most_empty_for_warm_start;
};
/// Several demands make large bases, which are dear to repair, and many searches in a round.
constexpr Tuning tuning_for(std::size_t demands) {
  return demands > 1 ? Tuning{12, 0.1} : Tuning{3, 0.2};
}
/// From this size of the basis on, pivots cost more than searches. While paths with a profit of
/// this share of the scale are found, the simplex may then leave a share of the largest.
constexpr std::size_t large_basis = 64;
constexpr double large_profit = 0.003;
constexpr double leeway_of_profit = 0.15;
/// A snapshot that is worth less than this share of the scale is solved again, with tolerances of
/// its own.
constexpr double least_share_of_scale = 1e-2;
/// Most gaps close among a few hundred paths. The longest list is what a search can still handle.
constexpr std::size_t first_list = 300;
constexpr std::size_t longest_list = 300'000;

}  // namespace

void Packer::assign(PathGraph graph) {
  graph_ = std::move(graph);
  pricing_.assign(graph_);
  all_up_.assign(graph_.links.size(), 1);
  warm_ = false;
}

void Packer::reweigh(std::span<const double> weights) {
  graph_.valuation->set_weights(weights);
  reweighed_ = true;
  // A column of no value must not reach a routing.
  warm_ = warm_ && std::ranges::min(weights) > 0;
}

double Packer::most_paths(std::span<const int> pairs) const {
  const auto pairs_at = [&](int node) {
    double sum = 0;
    for (const Arc& arc : graph_.arcs.out(node)) sum += pairs[arc.link()];
    return sum;
  };
  double paths = 0;
  for (const auto [source, target] : graph_.demands)
    paths += std::min(pairs_at(source), pairs_at(target));
  return paths;
}

Range Packer::range() const {
  const double found = best_.value();
  return upper_ <= found * (1 + proof_tolerance) ? Range::exactly(found) : Range{found, upper_};
}

double Packer::bound_by_prices(std::span<const double> means) const {
  return upper_ == 0 ? 0
                     : std::inner_product(prices_.begin(), prices_.end(), means.begin(), profits_);
}

std::vector<double> Packer::best_path_values(Budget& budget) {
  std::vector<double> values(graph_.demands.size());
  for (const PathSet::Entry& path : best_.entries())
    values[path.demand] = std::max(values[path.demand], path.value);
  const double top = std::ranges::max(values);
  for (std::size_t demand = 0; demand < values.size(); ++demand) {
    if (values[demand] * faint_ratio > top) continue;
    values[demand] = pricing_.find(demand, pairs_, {}, 0, budget,
                                   [](const Pricing::Found&) { return HUGE_VAL; });
  }
  return values;
}

void Packer::prepare(std::span<const int> pairs, bool may_stay_warm, Budget& budget) {
  const auto links = static_cast<double>(pairs.size());
  const bool warm =
      may_stay_warm && static_cast<double>(std::ranges::count(pairs, 0)) <=
                           tuning_for(graph_.demands.size()).most_empty_for_warm_start * links;
  const bool stays_warm = warm && warm_;
  warm_ = warm;
  if (!stays_warm) pricing_.aim(warm ? std::span<const int>(all_up_) : pairs, budget);
  const bool reweighed = std::exchange(reweighed_, false);
  if (!stays_warm || reweighed) {
    scale_ = 0;
    for (std::size_t demand = 0; demand < graph_.demands.size(); ++demand)
      scale_ = std::max(scale_, pricing_.best_value(demand));
  }
  if (!stays_warm) return lp_.reset(static_cast<int>(pairs.size()), simplex_tolerance * scale_);
  const std::size_t enough = std::min(60 + 4 * lp_.basis().size(), 150 + 2 * lp_.basis().size());
  if (lp_.columns().size() > 2 * enough) lp_.keep_recent(enough);
  if (!reweighed) return;
  std::vector<double> values(lp_.columns().size());
  for (int column = 0; column < std::ssize(lp_.columns()); ++column)
    values[column] = graph_.value_along(lp_.columns()[column].demand, lp_.rows_of(column));
  lp_.revalue(values, simplex_tolerance * scale_, budget);
}

double Packer::relax(std::span<const int> pairs, Budget& budget) {
  const double tolerance = pricing_tolerance * scale_;
  // A path that the simplex already has can come again only through rounding.
  int idle_rounds = 0;
  double leeway = 0;
  for (bool solved = lp_.solve(budget);; solved = lp_.reoptimise(budget, leeway)) {
    latest_prices_.assign(pairs.size(), 0);
    for (const int row : lp_.tight_rows()) latest_prices_[row] = std::max(0.0, lp_.prices()[row]);
    const std::span<const double> prices =
        lp_.tight_rows().empty() ? std::span<const double>() : latest_prices_;
    const std::size_t columns = lp_.columns().size();
    double profit = tolerance;
    for (std::size_t demand = 0; demand < graph_.demands.size(); ++demand) {
      struct {
        int demand;
        int wanted;
        double tolerance;
      } round{static_cast<int>(demand), tuning_for(graph_.demands.size()).columns_in_a_round,
              tolerance};
      const auto add = [this, &round](const Pricing::Found& path) {
        lp_.add_column(path.links, path.value, round.demand);
        return --round.wanted > 0 ? round.tolerance : HUGE_VAL;
      };
      profit = std::max(profit, pricing_.find(demand, pairs, prices, tolerance, budget, add));
    }
    idle_rounds += profit < 1000 * tolerance ? 1 : 0;
    if ((!solved && !budget.exhausted()) || idle_rounds > 3) warm_ = false;
    const bool complete = lp_.columns().size() == columns;
    if (!solved || idle_rounds > 3 || (complete && leeway == 0)) return profit;
    const bool early =
        !complete && lp_.basis().size() >= large_basis && profit > large_profit * scale_;
    leeway = early ? leeway_of_profit * profit : 0;
  }
}

void Packer::solve_relaxation(bool may_stay_warm, Budget& budget) {
  prepare(pairs_, may_stay_warm, budget);
  const bool started_warm = warm_;
  bound_by_relaxation(budget);
  if (budget.exhausted()) return;
  if (started_warm && (!warm_ || upper_ < least_share_of_scale * scale_))
    return solve_relaxation(false, budget);
  if (upper_ >= least_share_of_scale * scale_) return;
  // The best gain, noise and hops may belong to different paths. Then no path comes near the scale,
  // and the tolerances would hide those that there are.
  scale_ = 0;
  for (std::size_t demand = 0; demand < graph_.demands.size(); ++demand) {
    scale_ = pricing_.find(demand, pairs_, {}, scale_, budget,
                           [](const Pricing::Found&) { return HUGE_VAL; });
  }
  lp_.reset(static_cast<int>(pairs_.size()), simplex_tolerance * scale_);
  bound_by_relaxation(budget);
}

void Packer::bound_by_relaxation(Budget& budget) {
  for (int link = 0; link < lp_.rows(); ++link) lp_.set_limit(link, pairs_[link]);
  const double profit = relax(pairs_, budget);
  prices_ = latest_prices_;
  const double paths = most_paths(pairs_);
  relaxed_ = profits_ = profit * paths;
  for (const int link : lp_.tight_rows()) relaxed_ += prices_[link] * pairs_[link];
  upper_ = std::min(relaxed_, scale_ * paths * (1 + pricing_tolerance));
}

void Packer::start(std::span<const int> pairs, Budget& budget) {
  pairs_ = pairs;
  best_.clear();
  upper_ = 0;
  if (most_paths(pairs) == 0) return;
  solve_relaxation(true, budget);
  round(budget);
  upper_ = checked_range(best_.value(), upper_).upper;
}

/// Takes up to `count` uses of a column, and says whether any fitted.
bool Packer::take(int column, int count) {
  for (const int link : lp_.rows_of(column)) count = std::min(count, left_[link]);
  if (count <= 0) return false;
  for (const int link : lp_.rows_of(column)) left_[link] -= count;
  const Simplex::Column& path = lp_.columns()[column];
  trial_.add_valued(lp_.rows_of(column), count, path.value, path.demand);
  return true;
}

/// Keeps the whole parts, or else one use of the path with the most value in its fraction, and
/// solves what is left again.
void Packer::round(Budget& budget) {
  trial_.clear();
  left_.assign(pairs_.begin(), pairs_.end());
  bool saved = false;
  while (true) {
    int fractional = -1;
    double most = 0;
    for (std::size_t place = 0; place < lp_.basis().size(); ++place) {
      const int column = lp_.basis()[place];
      const double amount = std::clamp<double>(lp_.amounts()[place], 0, max_channels);
      const int whole = static_cast<int>(amount + Simplex::whole);
      take(column, whole);
      const double stake = (amount - whole) * lp_.columns()[column].value;
      if (amount - whole < Simplex::whole || stake <= most) continue;
      most = stake;
      fractional = column;
    }
    if (fractional < 0 || budget.exhausted() || !take(fractional, 1)) break;
    // The next snapshot is far more like this one than like what is left of it.
    if (warm_ && !std::exchange(saved, true)) lp_.save();
    for (int link = 0; link < lp_.rows(); ++link) lp_.set_limit(link, left_[link]);
    relax(left_, budget);
  }
  if (saved) lp_.restore();
  if (upper_ > trial_.value() * (1 + proof_tolerance)) complete_greedily(budget);
  best_ = trial_;
}

/// A demand's best path never gets better as pairs are taken, so only the demand whose last one was
/// the best of all is searched again.
bool Packer::complete_greedily(Budget& budget) {
  std::vector<int> links;
  std::vector<double> bounds(graph_.demands.size());
  for (std::size_t demand = 0; demand < bounds.size(); ++demand)
    bounds[demand] = pricing_.best_value(demand);
  const auto leader = [&] {
    return static_cast<int>(std::ranges::max_element(bounds) - bounds.begin());
  };
  while (true) {
    const int chosen = leader();
    if (bounds[chosen] == 0) return true;
    double value = 0;
    bounds[chosen] = pricing_.find(chosen, left_, {}, 0, budget, [&](const Pricing::Found& path) {
      links.assign(path.links.begin(), path.links.end());
      value = path.value;
      return HUGE_VAL;
    });
    if (budget.exhausted() || bounds[chosen] > value) return false;
    if (value == 0 || leader() != chosen) continue;
    int count = max_channels;
    for (const int link : links) count = std::min(count, left_[link]);
    for (const int link : links) left_[link] -= count;
    trial_.add_valued(links, count, value, chosen);
  }
}

bool Packer::route_greedily(std::span<const int> pairs, Budget& budget) {
  warm_ = false;
  pricing_.aim(pairs, budget);
  trial_.clear();
  left_.assign(pairs.begin(), pairs.end());
  const bool finished = complete_greedily(budget);
  best_ = trial_;
  upper_ = best_.value();
  for (std::size_t demand = 0; !finished && demand < graph_.demands.size(); ++demand) {
    upper_ += most_paths(left_) * pricing_.best_value(demand);
  }
  return finished;
}

double Packer::list_paths(double reach, std::size_t most, Budget& budget) {
  listed_.clear();
  losses_.clear();
  // When the list is full, the half that loses most is dropped, and the reach shrinks to match.
  const auto shorten = [&] {
    std::vector<double> sorted = losses_;
    std::nth_element(sorted.begin(), sorted.begin() + most / 2, sorted.end());
    reach = sorted[most / 2] - pricing_tolerance * scale_;
    if (reach <= pricing_tolerance * scale_) return false;
    trial_.clear();
    for (std::size_t i = 0; i < losses_.size(); ++i) {
      const PathSet::Entry& path = listed_.entries()[i];
      if (losses_[i] < reach) trial_.add_valued(listed_.links(path), 1, path.value, path.demand);
    }
    std::erase_if(losses_, [&](double loss) { return loss >= reach; });
    std::swap(listed_, trial_);
    return true;
  };
  bool complete = true;
  for (int demand = 0; demand < static_cast<int>(graph_.demands.size()) && complete; ++demand) {
    complete =
        pricing_.list(demand, pairs_, prices_, -reach, budget, [&](const Pricing::Found& path) {
          listed_.add_valued(path.links, 1, path.value, demand);
          losses_.push_back(-path.profit);
          return losses_.size() < most || shorten() ? -reach : HUGE_VAL;
        });
  }
  return complete ? reach : -1;
}

void Packer::close_gap(const Goal& goal, Budget& budget) {
  const auto open = [&] {
    const double found = best_.value();
    return upper_ > goal.cutoff(found) && !goal.passed_by(found) && !budget.exhausted();
  };
  for (std::size_t most = first_list; open() && most <= longest_list; most *= 4) {
    const double gap = relaxed_ - goal.cutoff(best_.value()) / (1 + proof_tolerance / 2);
    Budget listing = budget.part(std::max<std::uint64_t>(budget.left() / 3, 1));
    const double reach = list_paths(gap, most, listing);
    budget.spend(listing.spent());

    branching_.reset(pairs_, simplex_tolerance * scale_);
    for (const PathSet::Entry& path : listed_.entries()) {
      branching_.add(listed_.links(path), path.value, path.demand);
    }
    // A list that was cut short may lack what the known routing and the relaxation use.
    for (int column = 0; reach < 0 && column < static_cast<int>(lp_.columns().size()); ++column) {
      branching_.add(lp_.rows_of(column), lp_.columns()[column].value,
                     lp_.columns()[column].demand);
    }
    // A short list is for finding a better routing, which narrows the gap for the next.
    Budget searching = budget.part(
        reach == gap ? budget.left() : std::min<std::uint64_t>(budget.left() / 2, 3000 * most));
    const double listed_bound = branching_.search(best_, goal, most_paths(pairs_), searching);
    budget.spend(searching.spent());
    // A routing with a path that is not listed falls short of the relaxation by that path's loss.
    if (reach > 0) upper_ = std::min(upper_, std::max(listed_bound, relaxed_ - reach));
    if (reach == gap) break;
  }
  upper_ = checked_range(best_.value(), upper_).upper;
}

double Packer::relaxed_bound(std::span<const double> pairs, Budget& budget) {
  left_.clear();
  for (const double count : pairs) left_.push_back(static_cast<int>(std::ceil(count)));
  prepare(left_, false, budget);
  // The limits are scaled so that the simplex's perturbation is small beside them.
  double least = 1;
  for (const double count : pairs) least = count > 0 ? std::min(least, count) : least;
  for (int link = 0; link < lp_.rows(); ++link)
    lp_.set_limit(link, pairs[link] / std::max(least, 1e-3));
  most_profit_ = relax(left_, budget);
  prices_ = latest_prices_;
  return std::inner_product(prices_.begin(), prices_.end(), pairs.begin(),
                            most_profit_ * most_paths(left_));
}

}  // namespace entcap::packing
