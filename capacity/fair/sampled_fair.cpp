#include "capacity/fair/sampled_fair.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "capacity/fair/bottleneck.hpp"
#include "capacity/fair/fixed_weights.hpp"
#include "capacity/total.hpp"

namespace entcap {
namespace {

/// The search gets one sample for so many that are measured.
constexpr std::uint64_t measured_per_searched = 4;
/// Where nothing else ends the first search. Its prices are then good to a thousandth.
constexpr std::uint64_t longest_first_search = 1 << 20;
/// With fewer, the search's guess at the samples that a gap needs is no guide.
constexpr std::uint64_t shortest_search_for_gap = 128;
/// A round ends when it has measured this many times what it was meant for.
constexpr std::uint64_t round_growth = 8;

/// Of the chance to miss: for the check on the demands that a bottleneck leaves pairs to.
constexpr double share_for_leftovers = 0.02;

class Rounds {
 public:
  Rounds(WeightedRuns& runs, CapacityOptions options, const std::vector<Alone>& alone)
      : runs_(runs), options_(std::move(options)) {
    for (const auto& [mean, most] : alone) {
      alone_.push_back(mean.upper / runs.problem().factor);
      most_.push_back(most / runs.problem().factor);
    }
  }

  MeasuredSchedule sample() {
    MeasuredSchedule best;
    std::uint64_t searched = 0;
    for (std::uint64_t round = 0;; ++round) {
      const std::optional<FoundPrices> found = prices(round, round_growth * searched);
      if (!found) return {Stop::time_limit, 0, best.estimate};
      // The samples of a counted run are snapshots of all demands.
      const std::optional<std::size_t> demand = bottleneck_of(*found);
      if (demand && round == 0 && !options_.samples) {
        share_miss(options_, 1 - share_for_leftovers);
        if (std::optional<MeasuredSchedule> measured =
                sample_bottleneck(runs_, options_, *found, *demand, alone_, share_for_leftovers))
          return *measured;
      }
      searched = std::max(found->samples, shortest_search_for_gap);
      const std::uint64_t most =
          options_.samples ? UINT64_MAX : measured_per_searched * round_growth * searched;
      const MeasuredSchedule latest = measure(round, *found, most);
      best.stop = latest.stop;
      if (!latest.estimate) return best;
      if (!best.estimate || latest.estimate->interval.gap() < best.estimate->interval.gap())
        best.estimate = latest.estimate;
      if (latest.estimate->samples < most) return best;
      if (best.estimate->interval.gap() <= options_.gap.value_or(0)) return best;
    }
  }

 private:
  /// Whether a search has its share of the samples that the gap needs.
  bool suits_gap(const FoundPrices& found) const {
    if (!options_.gap || found.samples < shortest_search_for_gap) return false;
    // About the width of the interval, in standard errors.
    const double errors = 2 * std::sqrt(-2 * std::log(options_.risk.value_or(0.1)));
    return errors * found.deviation <
           *options_.gap * found.means.back() *
               std::sqrt(static_cast<double>(measured_per_searched * found.samples));
  }

  /// Nothing if the turn ends first. The first round's search ends by the run's limits, and a later
  /// one's at `samples`.
  std::optional<FoundPrices> prices(std::uint64_t round, std::uint64_t samples) {
    const std::string key = fmt::format("prices {}", round);
    std::optional<FoundPrices> kept = runs_.recalled<FoundPrices>(key);
    CapacityOptions options = options_;
    options.seed = ~options.seed;
    if (options.samples) options.samples = 1 + *options.samples / measured_per_searched;
    const auto enough = [&](const FoundPrices& found) {
      if (round > 0) return found.samples >= samples;
      return found.samples >= longest_first_search || suits_gap(found);
    };
    // The digits of a counted run must not depend on the limits of its starts.
    const bool timed = round == 0 && (!options.samples || options.checkpoint.empty());
    const double seconds = timed ? runs_.left() / (1 + measured_per_searched) : Deadline::never;
    FoundPrices found;
    // A search that is over only tells the snapshots that it has solved.
    runs_.with_run(
        "search", weights_for(first_prices(alone_), runs_.weights()), options, kept ? 0 : seconds,
        [&](const Run& run) { return search_prices(run, runs_.weights(), alone_, enough, found); });
    if (kept) return kept;
    found = runs_.keep(key, found);
    return runs_.left() > 0 ? std::optional(found) : std::nullopt;
  }

  MeasuredSchedule measure(std::uint64_t round, const FoundPrices& found, std::uint64_t most) {
    CapacityOptions options = options_;
    // Each round has snapshots of its own, and the rounds' risks add up to 1.
    options.seed += round << 40;
    if (options.risk) *options.risk /= static_cast<double>((round + 1) * (round + 2));
    MeasuredSchedule measured;
    runs_.with_run(fmt::format("schedule {}", round), weights_for(found.prices, runs_.weights()),
                   options, Deadline::never, [&](const Run& run) {
                     measured = measure_schedule(run, runs_.weights(), most_, found, most);
                     return measured.snapshots_solved;
                   });
    return measured;
  }

  WeightedRuns& runs_;
  CapacityOptions options_;
  /// By demand, in the unit of the runs' problem: bounds on its mean service, and on any one.
  Weights alone_;
  Weights most_;
};

}  // namespace

MeasuredSchedule sample_fair_rate(WeightedRuns& runs, const CapacityOptions& options,
                                  const std::vector<Alone>& alone) {
  CapacityOptions shared = options;
  shared.method = Method::sample;
  const std::vector<Weights> older_weights = runs.older_weights(shared);
  if (older_weights.empty()) return Rounds(runs, options, alone).sample();

  // The samples of a checkpoint of format 2 give a second interval, and both hold together.
  share_miss(shared, 0.5);
  const std::optional<FairEstimate> older =
      measure_weights(runs, older_weights, shared, 0, true).estimate;
  shared.method = options.method;
  MeasuredSchedule measured = Rounds(runs, shared, alone).sample();
  if (!older || !measured.estimate) return {measured.stop, 0, older ? older : measured.estimate};
  const Range newer = measured.estimate->interval;
  const std::uint64_t samples = older->samples + measured.estimate->samples;
  if (older->interval.width() < newer.width()) measured.estimate = older;
  measured.estimate->interval = interval_within(older->interval, newer);
  measured.estimate->samples = samples;
  return measured;
}

}  // namespace entcap
