// The search for the fair rate's prices by stochastic mirror descent.
//
// The fair rate is the least, over the prices, of the mean of the best total. A routing's services
// are a gradient of that. So after each sample, a demand that got less than the total becomes
// dearer, and one that got more becomes cheaper. The blocks of a stage start from the same prices,
// and the next stage from the mean of their last ones. No interval rests on these samples.
#pragma once

#include <cmath>
#include <vector>

#include "capacity/fair/priced_router.hpp"

namespace entcap {

/// The gist of a search, in which the later samples count most.
struct FoundPrices {
  std::uint64_t samples = 0;
  Weights prices;
  /// By demand: the deviation of its price's logarithm beside the others'.
  Weights spreads;
  /// By demand, and then for the total: the mean, and a forecast. There are no forecasts unless the
  /// draws were plain.
  Weights means;
  std::vector<Controls> controls;
  /// Of a sample of a service, averaged by the prices.
  double deviation = 0;
  RoutingCosts costs;
  /// Whether no path was planted.
  bool plain = false;

  /// About the standard error of the fair rate, after as many samples as the search took.
  double error() const { return deviation / std::sqrt(static_cast<double>(samples + 1)); }

  static auto members(auto& self) {
    return std::tie(self.samples, self.prices, self.spreads, self.means, self.controls,
                    self.deviation, self.costs, self.plain);
  }
};

/// Prices in inverse proportion to these guesses at the demands' services alone.
Weights first_prices(Weights alone);

/// A search by plain draws has found all that a pilot would, unless its demands are rare.
std::optional<Design> known_design(const Run& run, const FoundPrices& found);

/// As Observers::cost, with the proofs that samples after this search will try.
double cost_of_routing(const Run& run, const Design& design, const FoundPrices& found);

/// Samples until the run stops or `enough` says so, and gives the same result on every process.
/// `alone` is as above, in the unit of the run's problem. Returns the snapshots solved. A run that
/// has no time fits no controls.
std::uint64_t search_prices(const Run& run, const Weights& own_weights, const Weights& alone,
                            const std::function<bool(const FoundPrices&)>& enough,
                            FoundPrices& found);

}  // namespace entcap
