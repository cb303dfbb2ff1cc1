#include "capacity/sampling/controls.hpp"

#include <algorithm>
#include <numeric>

#include "network/paths/arc_graph.hpp"
#include "solvers/packing/packer.hpp"

namespace entcap {
namespace {

using namespace factoring;

/// The term's mean takes a convolution, whose cost is the square of this.
constexpr int most_terminal_channels = 20'000;
/// All links are candidates up to the first number, and else so many near the users.
constexpr std::size_t few_links = 400;
constexpr std::size_t nearby_links = 150;
/// The terms are nearly independent, so the fit settles at once.
constexpr int fitting_rounds = 4;
/// A term is kept if it explains this many times what chance alone would.
constexpr double significance = 12;
/// A count must differ from its usual value this often in the pilot for its fit to be trusted.
constexpr double least_squares = 20;

double dot(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

void centre(std::vector<double>& values) {
  const double mean =
      std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
  for (double& value : values) value -= mean;
}

/// Refits one weight by least squares, and updates what is left to explain. Both lists have mean 0.
void fit(double& weight, const std::vector<double>& counts, std::vector<double>& unexplained) {
  const double squares = dot(counts, counts);
  if (squares < least_squares) return;
  const double along = dot(counts, unexplained);
  const double products = along + weight * squares;
  const double to_explain = dot(unexplained, unexplained) + weight * (along + products);
  const bool trusted = products * products * static_cast<double>(counts.size()) >
                       significance * to_explain * squares;
  const double fitted = trusted ? products / squares : 0;
  for (std::size_t i = 0; fitted != weight && i < counts.size(); ++i)
    unexplained[i] += (weight - fitted) * counts[i];
  weight = fitted;
}

std::vector<int> candidate_links(const Problem& problem) {
  const Network& network = problem.network;
  std::vector<int> links(network.links().size());
  std::iota(links.begin(), links.end(), 0);
  if (links.size() <= few_links) return links;
  std::vector<LossyLink> ends;
  for (const Link& link : network.links())
    ends.push_back({static_cast<int>(link.from), static_cast<int>(link.to)});
  ArcGraph graph;
  graph.assign(static_cast<int>(network.nodes().size()), ends);
  std::vector<int> queue;
  for (const Demand& demand : network.demands()) {
    queue.insert(queue.end(), {static_cast<int>(demand.source), static_cast<int>(demand.target)});
  }
  const std::size_t wanted = std::max(nearby_links, std::min(few_links, 20 * queue.size()));
  std::vector<bool> taken(links.size());
  links.clear();
  for (std::size_t next = 0; next < queue.size() && links.size() < wanted; ++next) {
    for (const Arc& arc : graph.out(queue[next])) {
      if (taken[arc.link()] || links.size() == few_links) continue;
      taken[arc.link()] = true;
      links.push_back(arc.link());
      queue.push_back(arc.head);
    }
  }
  return links;
}

}  // namespace

int Controls::Term::count(const LazySnapshot& snapshot) const {
  const auto pairs_on = [&](const std::vector<int>& side) {
    int sum = 0;
    for (const int link : side) sum += snapshot[link];
    return sum;
  };
  return others.empty() ? pairs_on(links) : std::min(pairs_on(links), pairs_on(others));
}

/// Links from one user to the other are left out, which makes the two sides independent.
void Controls::add_users(const Problem& problem, const Demand& demand) {
  Term term;
  std::int64_t channels[2] = {};
  for (std::size_t i = 0; i < problem.counts.size(); ++i) {
    const Link& link = problem.network.links()[i];
    const bool at_source = link.from == demand.source || link.to == demand.source;
    const bool at_target = link.from == demand.target || link.to == demand.target;
    if (at_source == at_target) continue;
    (at_source ? term.links : term.others).push_back(static_cast<int>(i));
    channels[at_source ? 0 : 1] += link.channels;
  }
  const auto [fewer, more] = std::minmax(channels[0], channels[1]);
  if (fewer == 0 || more > most_terminal_channels) return;
  Arena arena;
  const auto total_on = [&](const std::vector<int>& side) -> const Pairs& {
    const Pairs* total = sure_pairs(arena, 0);
    for (const int link : side)
      total = sum_of(arena, *total, *make_pairs(arena, problem.counts[link]));
    return *total;
  };
  term.mean = least_of(arena, total_on(term.links), total_on(term.others))->mean();
  term.most = static_cast<double>(fewer);
  terms_.push_back(std::move(term));
}

Controls::Controls(const Problem& problem, std::span<const LazySnapshot> snapshots,
                   std::span<const double> values) {
  if (values.empty()) return;
  for (const Demand& demand : problem.network.demands()) add_users(problem, demand);
  for (const int link : candidate_links(problem)) {
    const PairCount& count = problem.counts[link];
    terms_.push_back({{link}, {}, count.mean(), static_cast<double>(count.most())});
  }
  // The fit squares the values, which could underflow.
  const double unit = std::max(1e-300, *std::ranges::max_element(values));
  std::vector<double> unexplained;
  for (const double value : values) unexplained.push_back(value / unit);
  centre(unexplained);
  std::vector<std::vector<double>> counts(terms_.size());
  for (std::size_t t = 0; t < terms_.size(); ++t) {
    for (std::size_t i = 0; i < values.size(); ++i)
      counts[t].push_back(terms_[t].count(snapshots[i]));
    centre(counts[t]);
  }
  for (int round = 0; round < fitting_rounds; ++round) {
    for (std::size_t t = 0; t < terms_.size(); ++t) fit(terms_[t].weight, counts[t], unexplained);
  }
  std::erase_if(terms_, [](const Term& term) { return term.weight == 0; });
  for (Term& term : terms_) term.weight *= unit;
}

Controls Controls::from_prices(const Problem& problem, std::span<const LazySnapshot> snapshots,
                               const Deadline& deadline) {
  // A tenth of a second, like the pilot's other parts.
  constexpr std::uint64_t most_steps = 5'000'000;
  packing::Packer packer;
  packer.assign(PathGraph(problem.question));
  Budget budget(most_steps, deadline);
  std::vector<double> sums(problem.counts.size());
  std::vector<double> pairs(sums.size());
  double solved = 0;
  for (const LazySnapshot& snapshot : snapshots) {
    // A link with no pair has no price, so each gets a little.
    for (std::size_t link = 0; link < pairs.size(); ++link) pairs[link] = snapshot[link] + 0.01;
    packer.relaxed_bound(pairs, budget);
    if (budget.exhausted()) break;
    for (std::size_t link = 0; link < pairs.size(); ++link) sums[link] += packer.prices()[link];
    ++solved;
  }
  Controls controls;
  for (std::size_t link = 0; link < sums.size(); ++link) {
    const PairCount& count = problem.counts[link];
    if (sums[link] > 0)
      controls.terms_.push_back({{static_cast<int>(link)},
                                 {},
                                 count.mean(),
                                 static_cast<double>(count.most()),
                                 sums[link] / solved});
  }
  return controls;
}

double Controls::forecast(const LazySnapshot& snapshot) const {
  if (snapshot.planted) return 0;
  double sum = 0;
  for (const Term& term : terms_) sum += term.weight * (term.count(snapshot) - term.mean);
  return sum;
}

Range Controls::range() const {
  Range sum;
  for (const Term& term : terms_) {
    const double empty = term.weight * -term.mean;
    const double full = term.weight * (term.most - term.mean);
    sum += {std::min(empty, full), std::max(empty, full)};
  }
  return sum;
}

}  // namespace entcap
