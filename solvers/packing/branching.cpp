// A use of a path is fixed by taking its pairs from the rows' limits, and capped by a row of its
// own. Every branch thus changes limits only, and the basis of any node starts the dual simplex of
// the next.
#include "solvers/packing/branching.hpp"

#include <algorithm>
#include <cmath>

namespace entcap::packing {
namespace {

constexpr int deepest = 2000;
constexpr int uncapped = 4 * max_channels;

}  // namespace

void Branching::reset(std::span<const int> pairs, double tolerance) {
  left_.assign(pairs.begin(), pairs.end());
  lp_.reset(static_cast<int>(pairs.size()), tolerance);
  for (int row = 0; row < lp_.rows(); ++row) lp_.set_limit(row, left_[row]);
  fixed_.clear();
}

double Branching::search(PathSet& best, const Goal& goal, double most_paths, Budget& budget) {
  best_ = &best;
  goal_ = goal;
  most_paths_ = most_paths;
  budget_ = &budget;
  bound_ = 0;
  visit(HUGE_VAL, 0);
  return bound_;
}

/// With prices y ≥ 0 on the rows, a routing is worth at most y · limits, plus its paths' profits.
double Branching::bound_from_prices() {
  prices_.assign(lp_.rows(), 0);
  double bound = 0;
  for (const int row : lp_.tight_rows()) {
    prices_[row] = std::max(0.0, lp_.prices()[row]);
    bound += prices_[row] * left_[row];
  }
  double most_profit = 0;
  for (int column = 0; column < static_cast<int>(lp_.columns().size()); ++column) {
    const Simplex::Column& path = lp_.columns()[column];
    double profit = path.own_row < 0 ? path.value : path.value - prices_[path.own_row];
    for (const int row : lp_.rows_of(column)) profit -= prices_[row];
    most_profit = std::max(most_profit, profit);
  }
  budget_->spend(lp_.columns().size() / 3);
  for (const auto& [column, count] : fixed_) bound += count * lp_.columns()[column].value;
  return bound + most_paths_ * most_profit;
}

void Branching::round_down() {
  trial_.clear();
  const auto use = [&](int column, int count) {
    const Simplex::Column& path = lp_.columns()[column];
    trial_.add_valued(lp_.rows_of(column), count, path.value, path.demand);
  };
  for (const auto& [column, count] : fixed_) use(column, count);
  spare_ = left_;
  for (std::size_t place = 0; place < lp_.basis().size(); ++place) {
    const int column = lp_.basis()[place];
    int count =
        static_cast<int>(std::clamp<double>(lp_.amounts()[place] + Simplex::whole, 0, uncapped));
    for (const int row : lp_.rows_of(column)) count = std::min(count, spare_[row]);
    if (count == 0) continue;
    for (const int row : lp_.rows_of(column)) spare_[row] -= count;
    use(column, count);
  }
  if (trial_.value() > best_->value()) std::swap(*best_, trial_);
}

bool Branching::fits(int column, int count) const {
  const int own = lp_.columns()[column].own_row;
  return (own < 0 || left_[own] >= count) &&
         std::ranges::all_of(lp_.rows_of(column), [&](int row) { return left_[row] >= count; });
}

void Branching::fix(int column, int count) {
  for (const int row : lp_.rows_of(column)) lp_.set_limit(row, left_[row] -= count);
  const int own = lp_.columns()[column].own_row;
  lp_.set_limit(own, left_[own] -= count);
}

void Branching::visit(double parent_bound, int depth) {
  const auto finished_with = [&](double bound) {
    const double found = best_->value();
    return bound <= goal_.cutoff(found) || goal_.passed_by(found) || budget_->exhausted();
  };
  if (finished_with(parent_bound) || depth == deepest) {
    bound_ = std::max(bound_, parent_bound);
    return;
  }
  const bool solved = lp_.solve(*budget_);
  const double bound = std::min(parent_bound, bound_from_prices());
  if (bound > best_->value()) round_down();

  // The most is at stake where a valuable path is far from a whole number.
  int column = -1;
  int whole_part = 0;
  double stake = 0;
  for (std::size_t place = 0; solved && place < lp_.basis().size(); ++place) {
    const double amount = lp_.amounts()[place];
    const double distance = std::abs(amount - std::round(amount));
    const double weighted = distance * lp_.columns()[lp_.basis()[place]].value;
    if (distance < Simplex::whole || weighted <= stake) continue;
    stake = weighted;
    column = lp_.basis()[place];
    whole_part = static_cast<int>(amount);
  }
  if (column < 0 || finished_with(bound)) {
    bound_ = std::max(bound_, bound);
    return;
  }

  const int own = lp_.own_row(column, uncapped);
  left_.resize(lp_.rows(), uncapped);
  if (fits(column, whole_part + 1)) {
    fix(column, whole_part + 1);
    fixed_.emplace_back(column, whole_part + 1);
    visit(bound, depth + 1);
    fixed_.pop_back();
    fix(column, -(whole_part + 1));
  }
  const int cap = left_[own];
  lp_.set_limit(own, left_[own] = std::min(cap, whole_part));
  visit(bound, depth + 1);
  lp_.set_limit(own, left_[own] = cap);
}

}  // namespace entcap::packing
