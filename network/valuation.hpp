// What a path is worth. Every solver, policy and check values its paths here. The flow search and
// the linear forms work on the product of q instead, and so need Valuation::product_factor().
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "entcap/question.hpp"
#include "entcap/routing.hpp"

namespace entcap {

inline double werner_of(double fidelity) {
  return (4 * fidelity - 1) / 3;
}
inline double fidelity_of(double werner) {
  return (3 * werner + 1) / 4;
}

/// All that a path's value depends on, or the share of it that one link or swap adds.
struct PathTotals {
  /// The product of q.
  double gain = 1;
  double werner = 1;
  int hops = 0;

  static PathTotals of_link(const Link& link) { return {1, werner_of(link.fidelity), 1}; }
  static PathTotals of_swap(const Network& network, std::size_t node) {
    return {network.swap_gain(node), network.nodes()[node].swap_quality, 0};
  }
  friend PathTotals operator*(const PathTotals& a, const PathTotals& b) {
    return {a.gain * b.gain, a.werner * b.werner, a.hops + b.hops};
  }
};

/// A value never falls as the gain or the Werner parameter rises, and never rises with the hops.
class Valuation {
 public:
  Valuation(const Network& network, const PathValue& value);

  std::size_t demands() const { return terms_.size(); }
  double weight(std::size_t demand) const { return terms_[demand].weight; }
  /// Unlike a demand's own weight, the result may be 0.
  void scale_weight(std::size_t demand, double factor) { terms_[demand].weight *= factor; }
  void set_weights(std::span<const double> weights) {
    for (std::size_t demand = 0; demand < terms_.size(); ++demand)
      terms_[demand].weight = weights[demand];
  }

  /// The measure of the path's fidelity, or 0 beyond the demand's limits.
  double quality(std::size_t demand, const PathTotals& path) const {
    const Terms& terms = terms_[demand];
    if (path.hops > terms.max_hops || path.werner < terms.min_werner) return 0;
    return measure_ == Measure::pairs ? 1 : measure_of(path.werner);
  }
  double value(std::size_t demand, const PathTotals& path) const {
    return weight(demand) * path.gain * quality(demand, path);
  }

  /// The measure alone, whatever the limits.
  double measure_of(double werner) const;
  int max_hops(std::size_t demand) const { return terms_[demand].max_hops; }
  /// No path is worth more, whatever the limits.
  double most_value() const;
  /// Within the limits, no path's value rises faster with its Werner parameter, over a step from
  /// `step` to twice that.
  double steepest(double step) const;

  /// Whether the value of some path can depend on its Werner parameter, or on its hops.
  bool minds_noise() const { return minds_noise_; }
  bool minds_hops() const { return minds_hops_; }
  /// If there is one demand, and every path is worth the same multiple of its gain: that multiple.
  std::optional<double> product_factor() const;

  /// The path that follows `links` from the demand's source. Throws InputError unless they lead to
  /// its target. `network` is the constructor's.
  Path path(const Network& network, std::size_t demand, std::vector<std::size_t> links,
            int count) const;

 private:
  struct Terms {
    double weight;
    double min_werner;
    int max_hops;
  };

  Measure measure_;
  std::function<double(double)> function_;
  std::vector<Terms> terms_;
  bool minds_noise_ = false;
  bool minds_hops_ = false;
};

/// Whether every link's fidelity and every swap's quality is 1.
bool is_noiseless(const Network& network);

}  // namespace entcap
