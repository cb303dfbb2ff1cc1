// One demand's part of a network, with link costs whose sum bounds what a path is worth.
//
// A path's *noise* is -ln of its Werner parameter. Its value, without the demand's weight, is
// exp(-loss) × g(noise) within the limit H on hops, where g never rises. So for any b, a ≥ 0 it is
// at most K exp(-cost), with cost = loss + b × noise + a × hops and K = exp(aH) max g(n) exp(bn).
#pragma once

#include <vector>

#include "network/loss_graph.hpp"
#include "network/valuation.hpp"

namespace entcap {

/// The b and the a of a cost. Each must be 0 unless the demand has a limit of its kind.
struct Tilt {
  double noise = 0;
  double hops = 0;
};

class DemandGraph {
 public:
  /// Keeps the links that are near enough to both users to lie on a path within the limits,
  /// whatever their p is.
  DemandGraph(const Network& network, const Valuation& valuation, std::size_t demand);

  /// The links keep their order, and those that are not kept are loops. Costs are rounded down.
  LossGraph costs(Tilt tilt) const;
  /// K.
  double worth_of_gain(Tilt tilt) const;
  /// No path of positive value costs more in `graph`, which is one of costs().
  Loss dearest(const LossGraph& graph) const;

  /// No path of positive value has more. They are 0 where there is no limit.
  double most_noise() const { return most_noise_; }
  int most_hops() const { return most_hops_; }
  /// The b under which K exp(-cost) is near the value of the paths that matter most.
  double tangent() const;
  /// If a path's value depends on its hops alone: the values from 0 hops up to the last that is
  /// positive. Else nothing.
  const std::vector<double>& values_by_hops() const { return values_by_hops_; }

 private:
  struct Edge {
    int link;
    int from;
    int to;
    /// With half of the swap at each end that is a repeater.
    double loss;
    double noise;
  };

  /// Drops the edges that lie on no walk of `most` or less. Returns the length of the shortest.
  template <class Length>
  double keep_within(double most, const Length& length);
  void number_nodes();
  void tabulate_hops(const Network& network, const Valuation& valuation, std::size_t demand);
  double noise_at(std::size_t cell) const;

  std::size_t links_;
  int nodes_ = 0;
  std::vector<Edge> edges_;
  double least_noise_ = 0;
  double most_noise_ = 0;
  int most_hops_ = 0;
  /// g at the start of each of some even cells from the least noise to the most.
  std::vector<double> qualities_;
  std::vector<double> values_by_hops_;
};

}  // namespace entcap
