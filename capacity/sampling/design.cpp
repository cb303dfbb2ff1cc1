#include "capacity/sampling/design.hpp"

#include <algorithm>

namespace entcap {
namespace {

/// A design is stored as the rules that made it, which a network of the same fingerprint obeys.
template <class Part>
Part rebuilt(std::optional<Part> part) {
  if (!part) throw Error("the stored sampling design does not fit the network");
  return std::move(*part);
}

}  // namespace

double Stratum::draw_rare_links(const SnapshotSampler& sampler, Random& random,
                                DrawScratch& scratch) const {
  if (shortcuts) {
    return shortcuts->draw(with_shortcut, sampler, random, scratch.snapshot, scratch.shortcuts);
  }
  scratch.snapshot.assign(sampler.links(), undrawn);
  return 1;
}

Design::Design(const Problem& problem, double ceiling)
    : sampler(std::make_shared<SnapshotSampler>(problem.counts)), strata{{.range = ceiling}} {}

Design Design::with(std::vector<Stratum> other) const {
  Design design = *this;
  design.strata = std::move(other);
  return design;
}

bool Design::plain() const {
  const Stratum& first = strata.front();
  return !first.planting && !first.shortcuts && !first.splitting;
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
  writer.put(controls).put(proof_budget).put(cost).put<std::uint64_t>(strata.size());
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
}

Design Design::read(ByteReader& reader, const Problem& problem) {
  Design design(problem, 0);
  design.controls = reader.get<Controls>();
  design.proof_budget = reader.get<std::uint64_t>();
  design.cost = reader.get<double>();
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
  return design;
}

double most_paths(const Network& network) {
  double at_source = 0;
  double at_target = 0;
  for (const Link& link : network.links()) {
    if (link.from == network.source() || link.to == network.source()) at_source += link.channels;
    if (link.from == network.target() || link.to == network.target()) at_target += link.channels;
  }
  return std::min(at_source, at_target);
}

}  // namespace entcap
