#include "solvers/lazy/value_bound.hpp"

#include <algorithm>
#include <cmath>

namespace entcap {
namespace {

/// Too slight to loosen the bound. Among paths of equal loss it prefers the least noise.
constexpr double slightest_tilt = 1e-9;

}  // namespace

ValueBound::ValueBound(const DemandGraph& graph, LossGraph& costs)
    : by_hops_(graph.values_by_hops()) {
  const Tilt tilt{graph.most_noise() > 0 ? std::max(slightest_tilt, graph.tangent()) : 0};
  costs = graph.costs(tilt);
  if (!by_hops()) {
    worth_of_gain_ = graph.worth_of_gain(tilt);
    scale_ = costs.scale;
    dearest_ = graph.dearest(costs);
    return;
  }
  for (LossyLink& link : costs.links) link.loss = 1;
  dearest_ = std::ssize(by_hops_) - 1;
  // The named measures are convex already.
  for (Loss hops = dearest_ - 2; hops > 0; --hops)
    by_hops_[hops] = std::max(by_hops_[hops], 2 * by_hops_[hops + 1] - by_hops_[hops + 2]);
}

double ValueBound::at(Loss cost) const {
  if (cost > dearest_) return 0;
  return by_hops() ? by_hops_[cost] : worth_of_gain_ * scale_.gain(cost);
}

Loss ValueBound::reach(double value) const {
  if (value <= at(dearest_)) return dearest_;
  if (by_hops()) {
    return std::partition_point(by_hops_.begin() + 1, by_hops_.end(),
                                [&](double other) { return other >= value; }) -
           by_hops_.begin() - 1;
  }
  return static_cast<Loss>(std::max(0.0, std::log(worth_of_gain_ / value)) / scale_.nats) + 1;
}

ValueBound::Routings ValueBound::of(std::span<const FlowStep> steps) const {
  Routings found;
  std::size_t cheap = 0;
  for (; cheap < steps.size() && steps[cheap].loss <= dearest_; ++cheap) {
    found.last = at(steps[cheap].loss);
    found.value += found.last * static_cast<double>(steps[cheap].count);
    found.paths += static_cast<double>(steps[cheap].count);
  }
  if (cheap == 0) return found;
  found.others = std::max(0.0, found.value - found.last);
  // What a further path costs beyond D must be taken on by the dearest of those below D.
  std::size_t raised = cheap - 1;
  FlowStep rising = steps[raised];
  double value = found.value;
  for (const FlowStep& step : steps.subspan(cheap)) {
    for (std::int64_t path = 0; path < step.count; ++path) {
      for (Loss excess = step.loss - dearest_; excess > 0;) {
        if (rising.loss == dearest_) {
          if (--rising.count == 0 && raised == 0) return found;
          if (rising.count == 0) rising = steps[--raised];
          rising.loss = steps[raised].loss;
        }
        const Loss rise = std::min(excess, dearest_ - rising.loss);
        value += at(rising.loss + rise) - at(rising.loss);
        rising.loss += rise;
        excess -= rise;
      }
      value += at(dearest_);
      found.others = found.value;
      found.value = std::max(found.value, value);
      ++found.paths;
    }
  }
  return found;
}

}  // namespace entcap
