// A bound on a snapshot of aged pairs: the line program, with its routes found by column
// generation. Under one line a link has one price, so a route is a shortest path but for its gain.
#pragma once

#include "solvers/ageing/line_program.hpp"
#include "solvers/ageing/tangents.hpp"

namespace entcap::ageing {

class LineBound {
 public:
  /// It starts from `routes`, and adds to them.
  LineBound(const AgedGraph& graph, Routes& routes) : graph_(graph), routes_(routes) {}

  /// Holds however soon the budget ends.
  double solve(const HeldPairs& pairs, const Tangents& tangents, Budget& budget);
  /// The last solution, in the numbers of the routes.
  std::span<const LineProgram::Use> uses() const { return program_.uses(); }
  /// No routing has more paths.
  double most_paths(const HeldPairs& pairs) const;

 private:
  /// A route from the source, with no swap yet at its last node. Hops and noise count only where
  /// they have a limit.
  struct Label {
    double worth;
    double cost;
    double noise;
    int hops;
    int node;
    int link;
    int parent;
    /// The next label at the node.
    int next;
  };
  struct Waiting {
    double hope;
    int label;
    bool operator<(const Waiting& other) const { return hope < other.hope; }
  };

  void take_new_routes();
  void measure_gains(int demand);
  /// Each node's least cost to the target, under every line.
  void measure_costs(int demand, Budget& budget);
  /// Adds the most profitable route if its profit exceeds `least`, and returns a bound on that.
  double search(int demand, int line, double least, Budget& budget);

  const AgedGraph& graph_;
  Routes& routes_;
  const HeldPairs* pairs_ = nullptr;
  const Tangents* tangents_ = nullptr;
  LineProgram program_;
  /// By demand and node: the best gain to the target, without the swap at that node.
  std::vector<std::vector<double>> gains_;
  std::vector<double> costs_;
  std::vector<double> values_;
  std::vector<int> queue_;
  std::vector<char> queued_;
  std::vector<Label> labels_;
  std::vector<int> first_label_;
  std::vector<Waiting> heap_;
  std::vector<int> trail_;
};

}  // namespace entcap::ageing
