#include "entcap/collect.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "capacity/sampling/proven_interval.hpp"
#include "entcap/error.hpp"
#include "entcap/route.hpp"
#include "exchange/each_model.hpp"
#include "exchange/manifest.hpp"
#include "exchange/verdict.hpp"
#include "support/deadline.hpp"

namespace entcap {
namespace {

namespace fs = std::filesystem;

/// The relative error of a probability or a gain: a few roundings for each node, and for each link
/// in each slot.
double rounding_of(const Question& question) {
  const Network& network = question.network;
  const auto factors =
      static_cast<double>(network.links().size() * question.block.slots + network.nodes().size());
  return (64 + 4 * factors) * std::numeric_limits<double>::epsilon();
}

/// Sums what the models' snapshots deliver in a block into a figure for one slot.
class Sums {
 public:
  /// A number for each verdict.
  using Part = std::function<double(const Verdict&)>;

  Sums(const Manifest& manifest, const std::vector<Verdict>& verdicts,
       const CollectOptions& options)
      : manifest_(manifest),
        verdicts_(verdicts),
        options_(options),
        slots_(manifest.question.block.slots) {}

  /// The snapshots that were not selected count as 0.
  double mean(const Part& part) const {
    long double sum = 0;
    for (std::size_t i = 0; i < verdicts_.size(); ++i) {
      sum += manifest_.models[i].share.probability * part(verdicts_[i]);
    }
    return static_cast<double>(sum / slots_);
  }

  /// From a sample, of a figure that lies between the two parts and is `most` at most in a slot.
  /// The estimate is that of the lower part.
  Figure estimate(const Part& lower, const Part& upper, double most, const Range& bounds) const {
    const double unit = most > 0 ? most : 1;
    Moments low{.count = manifest_.no_path.snapshots};
    Moments high = low;
    for (std::size_t i = 0; i < verdicts_.size(); ++i) {
      const std::uint64_t draws = manifest_.models[i].share.snapshots;
      low += {draws, std::min(1.0, lower(verdicts_[i]) / slots_ / unit)};
      high += {draws, std::min(1.0, upper(verdicts_[i]) / slots_ / unit)};
    }
    const auto within_bounds = [&](double share) {
      return std::clamp(share * unit, bounds.lower, bounds.upper);
    };
    const Range shares = interval_of(low, high);
    return {within_bounds(low.mean),
            reported_interval({within_bounds(shares.lower), within_bounds(shares.upper)},
                              options_.confidence, options_.risk)};
  }

 private:
  Range interval_of(const Moments& low, const Moments& high) const {
    if (!options_.risk) {
      return {unit_interval(low, options_.confidence).lower,
              unit_interval(high, options_.confidence).upper};
    }
    // An export has no pilot, so the risk is shared among many guesses at the mean.
    std::vector<double> centres{0};
    for (int step = 1; step <= 32; ++step)
      centres.insert(centres.end(), {step / 32.0, std::pow(0.7, step) / 32});
    return proven_interval(low, high, {0, 1}, centres, *options_.risk);
  }

  const Manifest& manifest_;
  const std::vector<Verdict>& verdicts_;
  const CollectOptions& options_;
  double slots_;
};

/// An unsettled snapshot counts with its lower bound for the low end, and its upper for the high.
/// `most` is what the snapshot with every channel up gives in a slot, and no other gives more.
void add_capacity(const Manifest& manifest, const Sums& sums, double most, CapacityResult& result) {
  const double lower = sums.mean(&Verdict::lower);
  double upper = sums.mean(&Verdict::upper);
  const double rounding = rounding_of(manifest.question);
  if (!manifest.complete) {
    upper += static_cast<double>(1 - manifest.total().probability + rounding) * most;
  }
  if (result.exact) result.capacity = lower;
  result.lower = lower * (1 - rounding);
  result.upper = std::min(upper, most) * (1 + rounding);
  if (result.method != Method::sample) return;
  const Figure estimate =
      sums.estimate(&Verdict::lower, &Verdict::upper, most, {result.lower, result.upper});
  result.samples = manifest.total().snapshots;
  result.interval = estimate.interval;
  if (result.stop == Stop::finished) result.capacity = estimate.value;
}

void add_rates(const std::vector<Demand>& demands, const Sums& sums, double most,
               CapacityResult& result) {
  for (std::size_t demand = 0; demand < demands.size(); ++demand) {
    const auto rate = [demand](const Verdict& verdict) { return verdict.rate(demand); };
    const double weight = demands[demand].weight;
    const Range bounds{demands.size() == 1 ? result.lower / weight : 0, result.upper / weight};
    result.rates.push_back(result.exact ? Figure{sums.mean(rate)}
                                        : sums.estimate(rate, rate, most / weight, bounds));
  }
}

Method method_of(const Selection& selection) {
  if (selection.kind == Selection::Kind::all) return Method::enumerate;
  return selection.kind == Selection::Kind::top ? Method::most_likely : Method::sample;
}

}  // namespace

Collection collect(const fs::path& folder, const CollectOptions& options) {
  if (!(options.confidence > 0 && options.confidence < 1)) {
    throw InputError("the confidence must lie between 0 and 1");
  }
  if (options.risk && !(*options.risk > 0 && *options.risk < 1))
    throw InputError("the risk must lie between 0 and 1");
  const Deadline clock(Deadline::never, options.interrupt);
  const Manifest manifest = read_manifest(folder);
  const Question question = in_one_slot(manifest.question);
  const Network& network = question.network;
  const RouteOptions own{.time_limit = options.time_limit, .interrupt = options.interrupt};
  const Routing full = routing_of(manifest.question, full_snapshot_of(manifest.question), own);

  const std::size_t count = manifest.models.size();
  std::vector<Verdict> verdicts(count, {.upper = full.upper});
  std::vector<char> judged(count);
  for_each_model(count, options.threads, options.interrupt, options.progress, [&](std::size_t i) {
    const Snapshot snapshot = unpack(network, manifest.models[i].snapshot);
    verdicts[i] = judge_solutions_of(folder / manifest.models[i].file,
                                     SnapshotModel(question, snapshot, manifest.form),
                                     routing_of(question, snapshot, own));
    judged[i] = 1;
  });

  Collection collection{.result = {.method = method_of(manifest.selection)},
                        .models = count,
                        .question = manifest.question};
  CapacityResult& result = collection.result;
  for (std::size_t i = 0; i < count; ++i) {
    if (verdicts[i].unsettled) {
      collection.unsettled.push_back(*verdicts[i].unsettled);
    } else if (judged[i] != 0) {
      ++result.snapshots_solved;
    }
  }
  if (result.snapshots_solved < count) {
    result.stop = clock.interrupted() ? Stop::interrupted : Stop::unproven;
  }
  result.exact = manifest.complete && result.stop == Stop::finished;
  const int slots = manifest.question.block.slots;
  if (full.optimal) result.full_snapshot_capacity = full.capacity / slots;
  const Sums sums(manifest, verdicts, options);
  add_capacity(manifest, sums, full.upper / slots, result);
  if (result.capacity) add_rates(network.demands(), sums, full.upper / slots, result);
  result.seconds = clock.elapsed();
  return collection;
}

}  // namespace entcap
