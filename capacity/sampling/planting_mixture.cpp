#include "capacity/sampling/planting_mixture.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "support/deadline.hpp"

namespace entcap {
namespace {

/// The nats that a tilt adds to a path at its limit. More would bring the walks near underflow.
constexpr double steepest_tilt = 256;
/// The part of the plantings that goes to all demands alike. The rest follows their worth, which
/// is best for the total.
constexpr double even_share = 0.25;
/// The plantings for each plain draw. They add little to a total that common demands make up.
constexpr double share_beside_plain = 0.25;

DemandGraph graph_of(const Problem& problem, std::size_t demand) {
  return {problem.network, Valuation(problem.network, problem.question.value), demand};
}

std::optional<PlantingMixture::Part> part_on(const DemandGraph& graph, std::size_t demand,
                                             Tilt tilt, double common,
                                             const SnapshotSampler& sampler) {
  std::optional<Planting> planting = Planting::merging(common, graph.costs(tilt), sampler);
  if (!planting) return std::nullopt;
  const double worth = graph.worth_of_gain(tilt) * planting->path_worth();
  if (worth == 0) return std::nullopt;
  return PlantingMixture::Part{demand, tilt, std::move(*planting), worth};
}

}  // namespace

std::optional<PlantingMixture::Part> PlantingMixture::best_part(const Problem& problem,
                                                                std::size_t demand,
                                                                const SnapshotSampler& sampler,
                                                                std::span<const double> thresholds,
                                                                const Deadline& deadline) {
  const DemandGraph graph = graph_of(problem, demand);
  std::optional<Part> best;
  const auto worth_under = [&](Tilt tilt, double common) {
    if (deadline.passed()) return HUGE_VAL;
    std::optional<Part> part = part_on(graph, demand, tilt, common, sampler);
    if (!part) return HUGE_VAL;
    const double worth = part->path_worth;
    if (!best || worth < best->path_worth) best = std::move(part);
    return worth;
  };
  // The worth's logarithm is convex in a tilt, and steep tilts are the quickest to sum.
  const auto descend = [&](Tilt tilt, double Tilt::*slope, double limit, double common) {
    double last = HUGE_VAL;
    for (double nats = steepest_tilt; limit > 0 && nats >= 1; nats /= 2) {
      tilt.*slope = nats / limit;
      const double worth = worth_under(tilt, common);
      if (worth > last) break;
      last = worth;
    }
    if (!best || best->tilt.*slope == 0) return;
    const Tilt found = best->tilt;
    for (const double factor : {std::numbers::sqrt2, 1 / std::numbers::sqrt2}) {
      tilt = found;
      tilt.*slope *= factor;
      worth_under(tilt, best->planting.common());
    }
  };
  for (const double common : thresholds) worth_under({}, common);
  // A merged link escapes the tilt, so tilts are also tried with the fewest merged.
  std::vector<double> tried{thresholds.front()};
  if (best && best->planting.common() != tried.front()) tried.push_back(best->planting.common());
  for (const double common : tried) {
    descend({}, &Tilt::noise, graph.most_noise(), common);
    descend({}, &Tilt::hops, graph.most_hops(), common);
  }
  return best;
}

PlantingMixture::PlantingMixture(std::vector<Part> parts, const Problem& problem)
    : parts_(std::move(parts)), most_rates_(problem.likely_most_rates()) {
  const std::vector<Demand>& demands = problem.network.demands();
  std::vector<double> unplanted = most_rates_;
  for (const Part& part : parts_) unplanted[part.demand] = 0;
  for (std::size_t k = 0; k < demands.size(); ++k) range_ += demands[k].weight * unplanted[k];
  draws_plainly_ = range_ > 0;
  // A weighted total is a ratio of two sums, and at most the greatest ratio of their terms.
  const std::vector<double> paths = problem.likely_most_paths();
  for (const Part& part : parts_) {
    most_rates_[part.demand] = paths[part.demand] * part.path_worth / part.share;
    range_ = std::max(range_, demands[part.demand].weight * most_rates_[part.demand]);
  }
}

PlantingMixture PlantingMixture::of(std::vector<Part> parts, const Problem& problem) {
  const bool fair = problem.question.objective == Objective::fair;
  const auto worth_of = [&](const Part& part) {
    return problem.network.demands()[part.demand].weight * part.path_worth;
  };
  double sum = 0;
  for (const Part& part : parts) sum += worth_of(part);
  const auto served =
      std::ranges::count_if(problem.likely_most_rates(), [](double rate) { return rate > 0; });
  const double all = fair || served <= std::ssize(parts) ? 1 : share_beside_plain;
  for (Part& part : parts) {
    part.share = all * (even_share / static_cast<double>(parts.size()) +
                        (1 - even_share) * worth_of(part) / sum);
  }
  return {std::move(parts), problem};
}

const PlantingMixture::Part* PlantingMixture::pick(Random& random) const {
  double left = random.uniform();
  for (const Part& part : parts_) {
    if ((left -= part.share) < 0) return &part;
  }
  return nullptr;
}

double PlantingMixture::weight(const LazySnapshot& snapshot, const Part* planted,
                               Planting::Scratch& scratch) const {
  double density = draws_plainly_ ? 1 : 0;
  if (planted != nullptr) {
    density += planted->share * planted->planting.density(snapshot, scratch);
    if (scratch.found != scratch.planted) return 0;
  }
  for (const Part& part : parts_) {
    if (&part != planted) density += part.share * part.planting.density(snapshot, scratch);
  }
  // Below this the weight would overflow, and the snapshot is worth nothing.
  return density > 1e-300 ? 1 / density : 0;
}

double PlantingMixture::draws() const {
  double sum = draws_plainly_ ? 1 : 0;
  for (const Part& part : parts_) sum += part.share;
  return sum;
}

void PlantingMixture::write(ByteWriter& writer) const {
  writer.put<std::uint64_t>(parts_.size());
  for (const Part& part : parts_)
    writer.put(part.demand).put(part.tilt).put(part.planting.common()).put(part.share);
}

std::optional<PlantingMixture> PlantingMixture::read(ByteReader& reader, const Problem& problem,
                                                     const SnapshotSampler& sampler) {
  std::vector<Part> parts;
  for (auto left = reader.get<std::uint64_t>(); left > 0; --left) {
    const auto demand = reader.get<std::uint64_t>();
    const auto tilt = reader.get<Tilt>();
    if (demand >= problem.network.demands().size()) return std::nullopt;
    std::optional<Part> part =
        part_on(graph_of(problem, demand), demand, tilt, reader.get<double>(), sampler);
    if (!part) return std::nullopt;
    reader.into(part->share);
    parts.push_back(std::move(*part));
  }
  return PlantingMixture(std::move(parts), problem);
}

}  // namespace entcap
