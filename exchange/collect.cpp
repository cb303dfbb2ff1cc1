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

/// The relative error of a probability or a gain: a few roundings for each link and node.
double rounding_of(const Network& network) {
  const auto factors = static_cast<double>(network.links().size() + network.nodes().size());
  return (64 + 4 * factors) * std::numeric_limits<double>::epsilon();
}

void add_bounds(const Manifest& manifest, const std::vector<Verdict>& verdicts, double most,
                CapacityResult& result) {
  long double lower = 0;
  long double upper = 0;
  for (std::size_t i = 0; i < verdicts.size(); ++i) {
    lower += manifest.models[i].share.probability * verdicts[i].lower;
    upper += manifest.models[i].share.probability * verdicts[i].upper;
  }
  const double rounding = rounding_of(manifest.network);
  // No snapshot that was left out is worth more than the one with every channel up.
  if (!manifest.complete) upper += (1 - manifest.total().probability + rounding) * most;
  if (result.exact) result.capacity = static_cast<double>(lower);
  result.lower = static_cast<double>(lower) * (1 - rounding);
  result.upper = std::min(static_cast<double>(upper), most) * (1 + rounding);
}

/// An unsettled snapshot counts with its lower bound for the low end, its upper for the high.
void add_estimate(const Manifest& manifest, const std::vector<Verdict>& verdicts, double most,
                  const CollectOptions& options, CapacityResult& result) {
  const double unit = most > 0 ? most : 1;
  Moments low{.count = manifest.no_path.snapshots};
  Moments high = low;
  for (std::size_t i = 0; i < verdicts.size(); ++i) {
    low += {manifest.models[i].share.snapshots, verdicts[i].lower / unit};
    high += {manifest.models[i].share.snapshots, std::min(1.0, verdicts[i].upper / unit)};
  }
  const auto within_bounds = [&](double share) {
    return std::clamp(share * unit, result.lower, result.upper);
  };
  result.samples = low.count;
  Range interval{unit_interval(low, options.confidence).lower,
                 unit_interval(high, options.confidence).upper};
  if (options.risk) {
    // An export has no pilot, so the risk is shared among many guesses at the mean.
    std::vector<double> centres{0};
    for (int step = 1; step <= 32; ++step)
      centres.insert(centres.end(), {step / 32.0, std::pow(0.7, step) / 32});
    interval = proven_interval(low, high, {0, 1}, centres, *options.risk);
  }
  result.interval =
      reported_interval({within_bounds(interval.lower), within_bounds(interval.upper)},
                        options.confidence, options.risk);
  if (result.stop == Stop::finished) result.capacity = within_bounds(low.mean);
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
  const Network& network = manifest.network;
  const RouteOptions own{.time_limit = options.time_limit, .interrupt = options.interrupt};
  const Routing full = route(network, network.full_snapshot(), own);

  const std::size_t count = manifest.models.size();
  std::vector<Verdict> verdicts(count, {.upper = full.upper});
  std::vector<char> judged(count);
  for_each_model(count, options.threads, options.interrupt, options.progress, [&](std::size_t i) {
    const Snapshot snapshot = unpack(network, manifest.models[i].snapshot);
    verdicts[i] = judge_solutions_of(folder / manifest.models[i].file,
                                     SnapshotModel(network, snapshot, manifest.form),
                                     route(network, snapshot, own));
    judged[i] = 1;
  });

  Collection collection{.result = {.method = method_of(manifest.selection)}, .models = count};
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
  if (full.optimal) result.full_snapshot_capacity = full.capacity;
  add_bounds(manifest, verdicts, full.upper, result);
  if (result.method == Method::sample) {
    add_estimate(manifest, verdicts, full.upper, options, result);
  }
  result.seconds = clock.elapsed();
  return collection;
}

}  // namespace entcap
