#include "network/valuation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <climits>
#include <cmath>

#include "entcap/error.hpp"

namespace entcap {
namespace {

/// A fidelity this close below its limit passes, so that rounding decides nothing.
constexpr double fidelity_tolerance = 1e-12;

double x_log2(double x, double argument) {
  return x > 0 ? x * std::log2(argument) : 0;
}

}  // namespace

bool is_noiseless(const Network& network) {
  return std::ranges::all_of(network.links(),
                             [](const Link& link) { return link.fidelity == 1; }) &&
         std::ranges::all_of(network.nodes(),
                             [](const Node& node) { return node.swap_quality == 1; });
}

Valuation::Valuation(const Network& network, const PathValue& value)
    : measure_(value.measure), function_(value.function), minds_noise_(measure_ != Measure::pairs) {
  for (const Demand& demand : network.demands()) {
    const double least = demand.min_fidelity.value_or(value.min_fidelity.value_or(0.25));
    const int most = demand.max_hops.value_or(value.max_hops.value_or(INT_MAX));
    terms_.push_back({demand.weight, werner_of(least - fidelity_tolerance), most});
    minds_noise_ = minds_noise_ || least > 0.25;
    minds_hops_ = minds_hops_ || most != INT_MAX;
  }
  minds_noise_ = minds_noise_ && !is_noiseless(network);
}

double Valuation::measure_of(double werner) const {
  const double fidelity = fidelity_of(werner);
  double worth = 1;
  switch (measure_) {
    case Measure::pairs:
      break;
    case Measure::bb84: {
      const double error = (1 - werner) / 2;
      worth = 1 + 2 * (x_log2(error, error) + x_log2(1 - error, 1 - error));
      break;
    }
    case Measure::hashing:
    case Measure::six_state:
      worth = 1 + x_log2(fidelity, fidelity) + x_log2(1 - fidelity, (1 - fidelity) / 3);
      break;
    case Measure::negativity:
      worth = fidelity - 0.5;
      break;
    case Measure::custom:
      worth = function_(fidelity);
      break;
  }
  return std::max(0.0, worth);
}

double Valuation::most_value() const {
  return std::ranges::max(terms_, {}, &Terms::weight).weight * measure_of(1);
}

double Valuation::steepest(double step) const {
  // The named measures are convex. Of a user's, it is only known that it never falls, and any of
  // the steps lies within three cells of a grid.
  double rise = measure_of(1) - measure_of(1 - step);
  for (int cell = 0; measure_ == Measure::custom && cell * step < 1; ++cell) {
    const double top = 1 - cell * step;
    rise = std::max(rise, measure_of(top) - measure_of(std::max(0.0, top - 3 * step)));
  }
  return std::ranges::max(terms_, {}, &Terms::weight).weight * rise / step;
}

std::optional<double> Valuation::product_factor() const {
  if (demands() != 1 || minds_noise_ || minds_hops_) return std::nullopt;
  return value(0, {});
}

Path Valuation::path(const Network& network, std::size_t demand, std::vector<std::size_t> links,
                     int count) const {
  if (count < 1) throw InputError(fmt::format("a path cannot be used {} times", count));
  if (demands() == 0) throw InputError("the network has no source and target");
  if (demand >= demands()) {
    throw InputError(fmt::format("a path serves demand {}, which does not exist", demand));
  }
  const Demand& users = network.demands()[demand];
  Path path{.nodes = {users.source}, .links = std::move(links), .count = count, .demand = demand};
  PathTotals totals;
  for (const std::size_t index : path.links) {
    const std::size_t here = path.nodes.back();
    if (index >= network.links().size()) {
      throw InputError(fmt::format("a path uses link {}, which does not exist", index));
    }
    const Link& link = network.links()[index];
    if (link.from != here && link.to != here) {
      throw InputError(fmt::format("a path leaves '{}' by link {}, which does not end there",
                                   network.nodes()[here].id, index));
    }
    if (totals.hops > 0) totals = totals * PathTotals::of_swap(network, here);
    totals = totals * PathTotals::of_link(link);
    path.nodes.push_back(link.other(here));
  }
  if (path.nodes.back() != users.target) {
    throw InputError(fmt::format("a path ends at '{}', not at the target",
                                 network.nodes()[path.nodes.back()].id));
  }
  path.gain = totals.gain;
  path.fidelity = fidelity_of(totals.werner);
  path.quality = quality(demand, totals);
  path.weight = weight(demand);
  return path;
}

}  // namespace entcap
