// Finds the paths whose value exceeds the prices of their links.
//
// A best-first search extends labels from the source. A label is dropped if another at its node is
// no worse in gain, noise, hops and price, which also keeps paths from looping. Its hope is the
// value that it would reach with the best remaining gain, noise and hops, less its price and the
// least remaining price. No path is better than its labels' hopes, so a search that runs out of
// hope has proven that no path is left.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "network/paths/path_graph.hpp"
#include "support/budget.hpp"

namespace entcap {

class Pricing {
 public:
  /// `links` run from the demand's source. The profit is the value less the links' prices.
  struct Found {
    std::span<const int> links;
    double value;
    double profit;
  };
  /// Returns the profit that later paths must exceed; infinity ends the search.
  using Take = std::function<double(const Found&)>;

  /// About 130 MB.
  static constexpr std::size_t usual_room = 2'000'000;
  /// A search that holds more labels than `room` stops, as if its budget were spent.
  explicit Pricing(std::size_t room = usual_room) : most_labels_(room) {}

  /// The graph must outlive its use.
  void assign(const PathGraph& graph);
  /// Measures the best ways to the targets over the links that hold pairs. Later searches may have
  /// these links or fewer.
  void aim(std::span<const int> pairs, Budget& budget);
  /// After aim(): no path of the demand has a better gain, noise or number of hops, or is worth
  /// more.
  const PathTotals& best_totals(std::size_t demand) const {
    return remaining_[demand][graph_->demands[demand].source];
  }
  double best_value(std::size_t demand) const;

  /// Offers the paths whose profit exceeds `least`, the most profitable first, and leaves out those
  /// that another one dominates before their last link. `prices` are not negative, and may be empty
  /// for none. Returns a bound on the profit of all paths, which is `least` if there is no such
  /// path. A search that stops early may offer nothing, and only that bound shows it.
  double find(std::size_t demand, std::span<const int> pairs, std::span<const double> prices,
              double least, Budget& budget, const Take& take);
  /// Offers every simple path of positive value whose profit exceeds `least`, in no order. Says
  /// whether it got through.
  bool list(std::size_t demand, std::span<const int> pairs, std::span<const double> prices,
            double least, Budget& budget, const Take& take);

 private:
  /// A path from the source, with no swap yet at its last node.
  struct Label {
    PathTotals totals;
    double price;
    int node;
    int link;
    int parent;
    /// The next label at the node.
    int next;
    bool dominated;
  };
  struct Waiting {
    double hope;
    int label;
  };
  /// The lengths of the arcs, by id, whose sums bound one of a path's totals.
  using Lengths = std::vector<Loss>;

  void measure_prices(std::size_t demand, std::span<const int> pairs,
                      std::span<const double> prices, Budget& budget);
  double hope_of(std::size_t demand, int node, const PathTotals& totals, double price) const;
  bool add_unless_dominated(const Label& label, Budget& budget);
  void push(double hope, int label);
  void pop();

  std::size_t most_labels_;
  const PathGraph* graph_ = nullptr;
  /// The links that held pairs in aim().
  ArcGraph live_;
  Lengths loss_;
  Lengths noise_;
  bool noisy_ = false;
  bool counts_hops_ = false;
  /// By demand and node: totals that no way to the target beats, without the swap at that node.
  std::vector<std::vector<PathTotals>> remaining_;
  std::vector<double> remaining_price_;
  Dijkstra search_;
  std::vector<Label> labels_;
  std::vector<int> first_label_;
  std::vector<Waiting> heap_;
  std::vector<int> trail_;
};

}  // namespace entcap
