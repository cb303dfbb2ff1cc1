#include "capacity/sampling/design.hpp"

#include <algorithm>
#include <numeric>

namespace entcap {
namespace {

/// A design is stored as the rules that made it, which a network of the same fingerprint obeys.
template <class Part>
Part rebuilt(std::optional<Part> part) {
  if (!part) throw Error("the stored sampling design does not fit the network");
  return std::move(*part);
}

double likely_ceiling(const Problem& problem, double ceiling) {
  // With one channel on each link, the full snapshot is as good, and no path need be searched.
  const std::vector<double> paths = problem.likely_most_paths();
  if (ceiling == 0 ||
      std::accumulate(paths.begin(), paths.end(), 0.0) == most_paths(problem.network))
    return ceiling;
  return std::min(ceiling, std::inner_product(paths.begin(), paths.end(),
                                              problem.best_path_values().begin(), 0.0));
}

}  // namespace

double Stratum::draw_rare_links(const SnapshotSampler& sampler, Random& random,
                                DrawScratch& scratch) const {
  if (shortcuts)
    return shortcuts->draw(with_shortcut, sampler, random, scratch.given, scratch.shortcuts);
  if (planting) return plant(*planting, sampler, random, scratch);
  scratch.given.resize(sampler.links(), undrawn);
  return 1;
}

double Stratum::plant(const Planting& planting, const SnapshotSampler& sampler, Random& random,
                      DrawScratch& scratch) {
  // A scratch serves one design, so only the last planted path is left to undo.
  scratch.given.resize(sampler.links(), undrawn);
  for (const int arc : scratch.planting.planted) scratch.given[arc >> 1] = undrawn;
  const double weight = planting.draw_path(random, scratch.planting);
  for (const int arc : scratch.planting.planted)
    scratch.given[arc >> 1] = sampler.pairs_if_up(arc >> 1, random.uniform());
  return weight;
}

Design::Design(const Problem& problem, double ceiling)
    : sampler(problem.sampler()), strata{{.range = likely_ceiling(problem, ceiling)}} {}

Design Design::with(std::vector<Stratum> other) const {
  Design design = *this;
  design.strata = std::move(other);
  return design;
}

Design Design::with(PlantingMixture mixture) const {
  const Stratum plain{.range = mixture.range(),
                      .mixture = std::make_shared<const PlantingMixture>(std::move(mixture))};
  Design design = with(std::vector<Stratum>(plain.mixture->draws_plainly() ? 2 : 1, plain));
  design.strata.back().plants = true;
  return design;
}

std::vector<double> Design::most_rates(const Problem& problem) const {
  if (!strata.front().mixture) return problem.likely_most_rates();
  std::vector<double> rates = strata.front().mixture->most_rates();
  for (double& rate : rates) rate *= static_cast<double>(strata.size());
  return rates;
}

double Design::range() const {
  double sum = 0;
  for (const Stratum& stratum : strata) sum += stratum.range;
  return std::max(sum, 1e-300);
}

bool Design::range_is_proven() const {
  return std::none_of(strata.begin(), strata.end(),
                      [](const Stratum& stratum) { return stratum.splitting.has_value(); });
}

void Design::write(ByteWriter& writer) const {
  writer.put(controls)
      .put(step)
      .put(centre)
      .put(cost)
      .put(restart_cost)
      .put(anchoring)
      .put<std::uint64_t>(strata.size());
  for (const Stratum& stratum : strata) {
    writer.put(stratum.range).put(stratum.planting.has_value());
    if (stratum.planting) writer.put(stratum.planting->common());
    writer.put(stratum.shortcuts != nullptr);
    if (stratum.shortcuts) {
      const Shortcuts::Rule rule = stratum.shortcuts->rule();
      writer.put(rule.common).put(rule.length).put(stratum.with_shortcut);
    }
    writer.put(stratum.splitting.has_value());
    if (stratum.splitting) stratum.splitting->write(writer);
  }
  writer.put(strata.front().mixture != nullptr);
  if (strata.front().mixture) strata.front().mixture->write(writer);
}

Design Design::read(ByteReader& reader, const Problem& problem, int format) {
  Design design(problem, 0);
  reader.into(design.controls)
      .into(design.step)
      .into(design.centre)
      .into(design.cost)
      .into(design.restart_cost);
  if (format > 3) reader.into(design.anchoring);
  design.strata.resize(reader.get<std::uint64_t>());
  for (Stratum& stratum : design.strata) {
    stratum.range = reader.get<double>();
    if (reader.get<bool>()) {
      stratum.planting =
          rebuilt(Planting::merging(reader.get<double>(), problem.graph, *design.sampler));
    }
    if (reader.get<bool>()) {
      const Shortcuts::Rule rule{reader.get<double>(), reader.get<Shortcuts::Length>()};
      stratum.shortcuts = std::make_shared<Shortcuts>(
          rebuilt(Shortcuts::find(rule, problem.graph, *design.sampler)));
      stratum.with_shortcut = reader.get<bool>();
    }
    if (reader.get<bool>()) stratum.splitting = Splitting::read(reader, problem.graph);
  }
  if (format > 3 && reader.get<bool>())
    return design.with(rebuilt(PlantingMixture::read(reader, problem, *design.sampler)));
  return design;
}

double most_paths(const Network& network) {
  std::vector<double> channels(network.nodes().size());
  for (const Link& link : network.links()) {
    channels[link.from] += link.channels;
    channels[link.to] += link.channels;
  }
  double paths = 0;
  for (const Demand& demand : network.demands())
    paths += std::min(channels[demand.source], channels[demand.target]);
  return paths;
}

}  // namespace entcap
