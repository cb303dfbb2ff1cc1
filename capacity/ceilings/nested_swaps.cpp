// The program has a row for each two nodes, and a column for each swap. Its solutions are mixtures
// of trees of swaps, so it is solved here with a row for each supply, and with trees as columns
// that are generated as they are needed.
//
// Proof of the upper bound. Give each supply's pairs any price, and let c(i, j) be the least of
// that price and of (c(i, k) + c(k, j)) / q_k over all k. Then no swap raises the mean worth of the
// pairs in stock. So the users get at most the worth of all supplies, divided by c(0, 1).
#include "capacity/ceilings/nested_swaps.hpp"

#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>
#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>
#include <queue>

namespace entcap {
namespace {

/// The least cost of a pair between each two nodes, by Knuth's form of Dijkstra's search. That
/// holds because a swap's pair costs no less than either pair that it takes.
class CheapestTrees {
 public:
  /// `worths` has the price of all that each supply makes in a slot.
  CheapestTrees(const SwapNetwork& network, const std::vector<double>& worths)
      : network_(network),
        size_(network.q.size()),
        costs_(size_ * size_, HUGE_VAL),
        pairs_(costs_.size()) {
    for (std::size_t i = 0; i < worths.size(); ++i) {
      const SwapNetwork::Supply& supply = network.supplies[i];
      offer(supply.from, supply.to, worths[i] / supply.pairs, size_ + i);
    }
    for (std::size_t node = 0; node < size_; ++node) costs_[node * size_ + node] = 0;
    search();
  }

  /// Of a pair between the users; infinite if they can get none.
  double cost() const { return costs_[1]; }

  /// For the cheapest tree of all, and the cheapest with its last swap at each node: the pairs that
  /// each supply gives for one between the users.
  std::vector<std::vector<double>> usages() const {
    std::vector<std::vector<double>> all{usage(pairs_[1].origin)};
    for (std::size_t node = 2; node < size_; ++node) {
      if (node != pairs_[1].origin && pairs_[place(0, node)].rank > 0 &&
          pairs_[place(1, node)].rank > 0)
        all.push_back(usage(node));
    }
    return all;
  }

 private:
  struct Pair {
    /// The node that swaps, or else the number of nodes plus that of the supply.
    std::size_t origin = 0;
    /// From 1, in the order in which costs became final.
    std::size_t rank = 0;
  };
  using Entry = std::pair<double, std::size_t>;

  std::size_t place(std::size_t a, std::size_t b) const {
    return std::min(a, b) * size_ + std::max(a, b);
  }

  std::vector<double> usage(std::size_t last_origin) const;

  void offer(std::size_t a, std::size_t b, double cost, std::size_t origin) {
    // A cost that is too low only loosens the bound, whereas an infinite one would make it 0.
    cost = std::min(cost, std::numeric_limits<double>::max());
    if (cost >= costs_[a * size_ + b]) return;
    costs_[a * size_ + b] = costs_[b * size_ + a] = cost;
    pairs_[place(a, b)].origin = origin;
    waiting_.emplace(cost, place(a, b));
  }

  void search() {
    std::vector<std::vector<Entry>> partners(size_);
    for (std::size_t rank = 0; !waiting_.empty() && pairs_[1].rank == 0;) {
      const auto [cost, at] = waiting_.top();
      waiting_.pop();
      if (pairs_[at].rank > 0) continue;
      pairs_[at].rank = ++rank;
      for (const auto& [end, middle] :
           {std::pair(at / size_, at % size_), std::pair(at % size_, at / size_)}) {
        const double q = network_.q[middle];
        if (q == 0) continue;
        const double* known = &costs_[end * size_];
        for (const auto& [other_cost, other] : partners[middle]) {
          if (cost + other_cost <= q * known[other])
            offer(end, other, (cost + other_cost) / q, middle);
        }
        partners[middle].emplace_back(cost, end);
      }
    }
  }

  const SwapNetwork& network_;
  std::size_t size_;
  std::vector<double> costs_;
  std::vector<Pair> pairs_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> waiting_;
};

std::vector<double> CheapestTrees::usage(std::size_t last_origin) const {
  std::vector<double> used(network_.supplies.size());
  // By rank and place, so that a pair is taken apart once, after all that need it.
  std::map<std::pair<std::size_t, std::size_t>, double, std::greater<>> needed;
  const auto take_apart = [&](std::size_t at, std::size_t origin, double amount) {
    if (origin >= size_) {
      used[origin - size_] += amount;
      return;
    }
    for (const std::size_t part : {place(at / size_, origin), place(origin, at % size_)})
      needed[{pairs_[part].rank, part}] += amount / network_.q[origin];
  };
  take_apart(1, last_origin, 1);
  while (!needed.empty()) {
    const auto next = needed.extract(needed.begin());
    take_apart(next.key().second, pairs_[next.key().second].origin, next.mapped());
  }
  return used;
}

class DeadlineWatch : public ClpEventHandler {
 public:
  explicit DeadlineWatch(const Deadline& deadline) : deadline_(&deadline) {}
  ClpEventHandler* clone() const override { return new DeadlineWatch(*this); }
  int event(Event which) override {
    return which == endOfIteration && deadline_->passed() ? 0 : -1;
  }

 private:
  const Deadline* deadline_;
};

/// The solver's, for rows and for reduced costs.
constexpr double tolerance = 1e-10;

/// The best mixture of the trees found so far. A row counts in shares of its supply, and a column
/// in shares of what its tree gives alone. So every limit is 1 and no entry is larger, whatever the
/// rates are.
class TreeMixture {
 public:
  /// `scale` is an upper bound on the rate, and at most the number of supplies times too large.
  TreeMixture(const SwapNetwork& network, double scale, const Deadline& deadline)
      : network_(network),
        rows_(static_cast<int>(network.supplies.size())),
        unit_(scale / rows_ / least_objective) {
    program_.setLogLevel(0);
    program_.scaling(0);
    program_.setPrimalTolerance(tolerance);
    program_.setDualTolerance(tolerance);
    program_.resize(rows_, 0);
    for (int row = 0; row < rows_; ++row) program_.setRowBounds(row, -COIN_DBL_MAX, 1);
    const DeadlineWatch watch(deadline);
    program_.passInEventHandler(&watch);
  }

  /// Adds the tree if it would raise the rate at the last prices.
  void offer(const std::vector<double>& usage) {
    std::vector<int> rows;
    std::vector<double> shares;
    double price = 0;
    for (int row = 0; row < rows_; ++row) {
      if (usage[row] == 0) continue;
      rows.push_back(row);
      price += duals_[row] * shares.emplace_back(usage[row] / network_.supplies[row].pairs);
    }
    const double largest = std::ranges::max(shares);
    const double gain = 1 / (unit_ * largest);
    if (!std::isfinite(largest) || gain - price / largest <= 2 * tolerance) return;
    for (double& share : shares) share /= largest;
    program_.addColumn(static_cast<int>(rows.size()), rows.data(), shares.data(), 0, COIN_DBL_MAX,
                       -gain);
  }

  /// False if the solver made no step.
  bool improve() {
    if (program_.numberColumns() == 0) return false;
    program_.primal();
    for (int row = 0; row < rows_; ++row)
      duals_[row] = std::max(0.0, -program_.dualRowSolution()[row]);
    if (program_.numberColumns() > 3 * rows_) drop_dearest();
    return program_.numberIterations() > 0;
  }

  /// The mixture's rate, scaled down until no supply is overdrawn.
  double rate() const {
    std::vector<double> amounts(program_.getColSolution(),
                                program_.getColSolution() + program_.numberColumns());
    for (double& amount : amounts) amount = std::max(0.0, amount);
    std::vector<double> loads(rows_);
    program_.clpMatrix()->times(1, amounts.data(), loads.data());
    return -unit_ *
           std::inner_product(amounts.begin(), amounts.end(), program_.getObjCoefficients(), 0.0) /
           std::max(1.0, std::ranges::max(loads));
  }

  /// The duals. The solver would take a faint supply for free, so each gains the solver's
  /// tolerance.
  std::vector<double> worths() const {
    std::vector<double> worths;
    for (const double dual : duals_) worths.push_back(dual + 2 * tolerance);
    return worths;
  }

 private:
  /// Each row may cost the bound twice the tolerance, which this keeps far below nested_swaps_gap.
  static constexpr double least_objective = 100;

  /// A basis has a column for each row at most, and the others slow each step down.
  void drop_dearest() {
    const double* reduced = program_.getReducedCost();
    std::vector<int> idle;
    for (int column = 0; column < program_.numberColumns(); ++column) {
      if (reduced[column] > tolerance && program_.getColumnStatus(column) != ClpSimplex::basic)
        idle.push_back(column);
    }
    std::ranges::sort(idle, std::greater(), [&](int column) { return reduced[column]; });
    program_.deleteColumns(static_cast<int>(idle.size() / 2), idle.data());
  }

  const SwapNetwork& network_;
  int rows_;
  double unit_;
  std::vector<double> duals_ = std::vector<double>(rows_);
  ClpSimplex program_;
};

std::vector<double> as_shares(std::vector<double> worths) {
  const double sum = std::accumulate(worths.begin(), worths.end(), 0.0);
  for (double& worth : worths) worth /= sum;
  return worths;
}

Range generate_trees(const SwapNetwork& network, const Deadline& deadline) {
  std::vector<double> best = as_shares(std::vector<double>(network.supplies.size(), 1));
  Range rate{0, 1 / CheapestTrees(network, best).cost()};
  if (!std::isnormal(rate.upper)) return rate;
  TreeMixture mixture(network, rate.upper, deadline);
  std::vector<double> duals = best;
  // The duals swing widely, so trees are priced a part of the way to them from the best prices so
  // far (Wentges). That part grows while it finds no tree to add.
  constexpr int steps = 20;
  for (int step = 1; step <= steps && rate.gap() > tolerance / 10 && !deadline.passed();) {
    std::vector<double> worths = duals;
    for (std::size_t i = 0; i < best.size(); ++i)
      worths[i] = (step * duals[i] + (steps - step) * best[i]) / steps;
    const CheapestTrees trees(network, worths);
    if (1 / trees.cost() < rate.upper) {
      rate.upper = 1 / trees.cost();
      best = worths;
    }
    for (const std::vector<double>& usage : trees.usages()) mixture.offer(usage);
    if (!mixture.improve()) {
      ++step;
      continue;
    }
    rate.lower = std::max(rate.lower, mixture.rate());
    duals = as_shares(mixture.worths());
    step = 1;
  }
  return rate;
}

}  // namespace

Range nested_swap_rate(const SwapNetwork& network, const Deadline& deadline) {
  // No sum has more terms than there are pairs of nodes, and no tree more levels.
  const auto nodes = static_cast<double>(network.q.size());
  const double rounding = 2 * nodes * nodes * std::numeric_limits<double>::epsilon();
  return Range{1 - rounding, 1 + rounding} * generate_trees(network, deadline);
}

}  // namespace entcap
