// One snapshot as a packing of paths, for any path value, any number of demands and any number of
// pairs on a link.
//
// Column generation solves the linear relaxation. Prices y ≥ 0 under which no path has a profit
// bound the snapshot by y · pairs. Rounding gives a routing, which nearly always meets that bound.
// If it does not, a routing that beats it can use only paths whose loss under y is within the gap.
// Those are listed, and searched by branch and bound.
#pragma once

#include <span>
#include <vector>

#include "network/paths/pricing.hpp"
#include "solvers/packing/branching.hpp"
#include "support/range.hpp"

namespace entcap::packing {

/// One object serves one thread.
class Packer {
 public:
  Packer() = default;
  explicit Packer(std::size_t room_for_labels) : pricing_(room_for_labels) {}
  Packer(const Packer&) = delete;
  Packer& operator=(const Packer&) = delete;

  void assign(PathGraph graph);
  /// A snapshot in which nearly every link holds pairs starts from the last one's basis, so which
  /// of two equal routings it gets depends on those before it. This forgets them.
  void restart() { warm_ = false; }
  /// Gives the demands of a question these weights, which may be 0, from the next start() on.
  void reweigh(std::span<const double> weights);

  /// Solves the relaxation and rounds it. `pairs` must stay as they are until the last close_gap().
  void start(std::span<const int> pairs, Budget& budget);
  /// Goes on from start(), until the goal is met or the budget is spent.
  void close_gap(const Goal& goal, Budget& budget);
  /// In place of start(): takes the most valuable path of any demand until none is left. Says
  /// whether the budget, and the room of the search, let it finish.
  bool route_greedily(std::span<const int> pairs, Budget& budget);

  const PathGraph& graph() const { return graph_; }
  const PathSet& best() const { return best_; }

  /// After start(): the value of each demand's best path, as far as it takes to tell which are
  /// faint.
  std::vector<double> best_path_values(Budget& budget);

  /// Exact when the routing meets the bound.
  Range range() const;
  /// After start(): a bound on the mean over snapshots with no more pairs than its one, from their
  /// mean counts.
  double bound_by_prices(std::span<const double> means) const;
  /// After relaxed_bound(): what one more pair on each link would add to it.
  const std::vector<double>& prices() const { return prices_; }
  /// After relaxed_bound(): no path is worth more than this above its links' prices.
  double most_profit() const { return most_profit_; }
  /// After relaxed_bound(): its paths, with amounts and limits in a unit of their own.
  const Simplex& relaxation() const { return lp_; }
  /// No routing has more paths than this.
  double most_paths(std::span<const int> pairs) const;

  /// The optimum with fractions of paths on real numbers of pairs, or a bound on it if the budget
  /// ends.
  double relaxed_bound(std::span<const double> pairs, Budget& budget);

 private:
  void prepare(std::span<const int> pairs, bool may_stay_warm, Budget& budget);
  /// Generates columns until no path has a profit, and returns the last bound on any profit.
  double relax(std::span<const int> pairs, Budget& budget);
  void solve_relaxation(bool may_stay_warm, Budget& budget);
  void bound_by_relaxation(Budget& budget);
  void round(Budget& budget);
  bool take(int column, int count);
  bool complete_greedily(Budget& budget);
  /// Lists the paths that lose `reach` at most, or if those are over `most`, fewer of them. Returns
  /// the loss up to which the list is complete, which may be negative.
  double list_paths(double reach, std::size_t most, Budget& budget);

  PathGraph graph_;
  Pricing pricing_;
  Simplex lp_;
  Branching branching_;
  bool warm_ = false;
  /// The columns' values are those of earlier weights.
  bool reweighed_ = false;
  /// A bound on the value of any path, to which the tolerances are relative.
  double scale_ = 0;
  std::vector<int> all_up_;

  std::span<const int> pairs_;
  /// The pairs that `trial_` leaves.
  std::vector<int> left_;
  PathSet best_;
  PathSet trial_;
  PathSet listed_;
  std::vector<double> losses_;
  /// The prices of the last relax(), and those of the snapshot's own relaxation with their bound.
  std::vector<double> latest_prices_;
  std::vector<double> prices_;
  /// What the paths' profits under those prices may add.
  double profits_ = 0;
  double most_profit_ = 0;
  double relaxed_ = 0;
  double upper_ = 0;
};

}  // namespace entcap::packing
