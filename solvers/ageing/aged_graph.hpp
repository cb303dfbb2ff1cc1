// The part of a network that can carry a path of positive value, and the routes through it. A route
// is a sequence of links, and a path is a route with one pair of each.
#pragma once

#include <span>
#include <vector>

#include "network/aged_pairs.hpp"
#include "network/paths/path_graph.hpp"

namespace entcap::ageing {

/// The noise from which `worth`, which never rises, is 0. It is rounded up, and may be infinite.
double end_of(const std::function<double(double noise)>& worth);

/// Its nodes and links have numbers of their own.
struct AgedGraph {
  explicit AgedGraph(const Question& asked);

  int links() const { return static_cast<int>(asked_link.size()); }
  std::size_t demands() const { return paths.demands.size(); }
  double weight(std::size_t demand) const { return valuation.weight(demand); }

  /// Its links have the fidelities of fresh pairs.
  PathGraph paths;
  Valuation valuation;
  /// By link: its number in the network, and the noise above which a pair is of no use.
  std::vector<std::size_t> asked_link;
  std::vector<double> most_pair_noise;
  /// By node.
  std::vector<double> swap_noise;

  /// What holds of all of a demand's paths of positive value.
  struct Reach {
    double least_noise = 0;
    /// Infinite if no noise is too much.
    double most_noise = 0;
    double least_gain = 0;
    /// 0 if there is no such path.
    double most_gain = 0;
    /// Whether a least fidelity, and not the measure, sets `most_noise`.
    bool limited = false;
  };
  std::vector<Reach> reach;
  /// Whether the measure is a named one that falls with the noise. Those are convex in it.
  bool convex = false;
  bool limited = false;
};

struct Route {
  int demand = 0;
  /// From the source.
  std::vector<int> links;
  double gain = 1;
  double swap_noise = 0;
};

/// The routes that a snapshot's searches have come upon.
class Routes {
 public:
  explicit Routes(const AgedGraph& graph) : graph_(graph) {}

  void clear() { size_ = 0; }
  /// The route's number, which is new unless it is known.
  int add(int demand, std::span<const int> links);
  int size() const { return size_; }
  const Route& operator[](int route) const { return routes_[route]; }
  /// Of a path along the route whose pairs and swaps have this noise together.
  double value(int route, double noise) const;

 private:
  const AgedGraph& graph_;
  /// Those from `size_` on are kept for their storage.
  std::vector<Route> routes_;
  int size_ = 0;
};

}  // namespace entcap::ageing
