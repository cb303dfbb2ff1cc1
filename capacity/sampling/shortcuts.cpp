#include "capacity/sampling/shortcuts.hpp"

#include <algorithm>
#include <cmath>

namespace entcap {
namespace {

/// A length's low bits count its rare links, so that common links win ties. Its high bits are
/// rounded down, which keeps exp(-length) above the gain.
constexpr int tie_bits = 14;
constexpr double steps_in_a_nat = 1 << 18;
constexpr std::size_t most_rare_links = 1 << (tie_bits - 1);
/// The links that the searches from all stops may visit, and the hops that they may find.
constexpr std::size_t most_visits = 10'000'000;
constexpr std::size_t most_hops = 200'000;
/// Sums over walks settle geometrically, or else diverge.
constexpr int most_sweeps = 100;
constexpr double diverged = 1e30;
constexpr double underflow = 1e-300;

double worth_of(Loss length) {
  if (length >= infinite_loss) return 0;
  return std::exp(-static_cast<double>(length >> tie_bits) / steps_in_a_nat);
}

}  // namespace

Shortcuts::Shortcuts(Rule rule, const LossGraph& graph, const SnapshotSampler& sampler)
    : rule_(rule), rare_(graph.links.size()) {
  std::vector<LossyLink> links = graph.links;
  for (std::size_t i = 0; i < links.size(); ++i) {
    const double chance = sampler.chance_up(i);
    if (chance == 0) links[i] = {};
    if (links[i].from == links[i].to) continue;
    rare_[i] = chance < rule.common ? 1 : 0;
    double nats = graph.scale.nats * static_cast<double>(links[i].loss);
    // A mesh offers many paths, so a connection is far likelier than its likeliest path.
    if (!is_rare(i) && rule.length == Length::loss_and_chance) nats -= std::log(chance) / 2;
    links[i].loss = (static_cast<Loss>(nats * steps_in_a_nat) << tie_bits) + rare_[i];
    if (is_rare(i)) rare_links_.push_back(static_cast<int>(i));
  }
  graph_.assign(graph.nodes, links);
}

std::optional<Shortcuts> Shortcuts::find(Rule rule, const LossGraph& graph,
                                         const SnapshotSampler& sampler) {
  Shortcuts shortcuts(rule, graph, sampler);
  const std::size_t rare = shortcuts.rare_links_.size();
  if (rare == 0 || rare > most_rare_links) return std::nullopt;
  if (!shortcuts.list_hops(sampler) || !shortcuts.sum_ways()) return std::nullopt;
  if (shortcuts.path_worth(true) < underflow) return std::nullopt;
  return shortcuts;
}

/// Every part of a shortest path is a shortest path. So a hop can be on one only if it beats the
/// common links, both to its own end and to the target.
bool Shortcuts::list_hops(const SnapshotSampler& sampler) {
  Dijkstra search;
  search.run(graph_, target_node, Dijkstra::everywhere,
             [](int, const Arc& arc) { return arc.loss; });
  const std::vector<Loss> to_target = search.distances();
  std::vector<int> stop_at(graph_.nodes(), -1);
  stop_at[source_node] = 0;
  stops_.push_back({source_node});
  std::size_t hops = 0;
  for (std::size_t here = 0; here < stops_.size(); ++here) {
    if ((here + 1) * graph_.links() > most_visits || hops > most_hops) return false;
    search.run(graph_, stops_[here].node, Dijkstra::everywhere,
               [&](int, const Arc& arc) { return is_rare(arc.link()) ? infinite_loss : arc.loss; });
    const std::vector<Loss>& common = search.distances();
    stops_[here].direct = worth_of(common[target_node]);
    for (int tail = 0; tail < graph_.nodes(); ++tail) {
      for (const Arc& arc : graph_.out(tail)) {
        const Loss length = common[tail] + arc.loss;
        if (!is_rare(arc.link()) || arc.head == source_node || length >= common[arc.head] ||
            length + to_target[arc.head] >= common[target_node]) {
          continue;
        }
        if (stop_at[arc.head] < 0) {
          stop_at[arc.head] = static_cast<int>(stops_.size());
          stops_.push_back({arc.head});
        }
        stops_[here].hops.push_back(
            {arc.id, stop_at[arc.head], worth_of(length), sampler.chance_up(arc.link())});
      }
    }
    hops += stops_[here].hops.size();
  }
  return true;
}

double Shortcuts::weight_of(const Hop& hop) const {
  return hop.worth * hop.chance * (stops_[hop.stop].direct + stops_[hop.stop].by_hops);
}

/// The sums only grow, so a sweep that changes nothing has found them all, up to rounding.
bool Shortcuts::sum_ways() {
  for (int sweep = 0; sweep < most_sweeps && stops_.front().by_hops < diverged; ++sweep) {
    bool changed = false;
    for (auto stop = stops_.rbegin(); stop != stops_.rend(); ++stop) {
      double sum = 0;
      for (const Hop& hop : stop->hops) sum += weight_of(hop);
      changed = changed || sum != stop->by_hops;
      stop->by_hops = sum;
    }
    if (!changed) return stops_.front().by_hops < diverged;
  }
  return false;
}

double Shortcuts::path_worth(bool with_shortcut) const {
  return with_shortcut ? stops_.front().by_hops : stops_.front().direct;
}

/// Returns exp(-length), or 0 for a way that repeats a link, as no shortest path does.
double Shortcuts::draw_shortcut(Random& random, std::vector<int>& arcs) const {
  double worth = 1;
  for (const Stop* stop = stops_.data(); arcs.size() <= rare_links_.size();) {
    double left = random.uniform() * (stop->by_hops + (arcs.empty() ? 0 : stop->direct));
    if (left >= stop->by_hops) return worth * stop->direct;
    const Hop* chosen = stop->hops.data();
    for (const Hop& hop : stop->hops) {
      if (weight_of(hop) == 0) continue;
      chosen = &hop;
      if ((left -= weight_of(hop)) < 0) break;
    }
    arcs.push_back(chosen->arc);
    worth *= chosen->worth;
    stop = &stops_[chosen->stop];
  }
  return 0;
}

double Shortcuts::draw(bool with_shortcut, const SnapshotSampler& sampler, Random& random,
                       Snapshot& snapshot, Scratch& scratch) const {
  scratch.planted.clear();
  const double worth = with_shortcut ? draw_shortcut(random, scratch.planted) : 1;
  if (worth == 0) return 0;
  snapshot.assign(rare_.size(), undrawn);
  for (const int link : rare_links_) snapshot[link] = sampler.pairs(link, random.uniform());
  for (const int arc : scratch.planted) {
    snapshot[arc >> 1] = sampler.pairs_if_up(arc >> 1, random.uniform());
  }
  scratch.found.clear();
  const auto is_up = [&](int link) { return snapshot[link] > 0; };
  if (std::any_of(rare_links_.begin(), rare_links_.end(), is_up)) {
    const auto length = [&](int, const Arc& arc) {
      return snapshot[arc.link()] == 0 ? infinite_loss : arc.loss;
    };
    if (!scratch.search.run(graph_, source_node, target_node, length)) return 0;
    scratch.search.trace(scratch.found);
    std::erase_if(scratch.found, [&](int arc) { return !is_rare(arc >> 1); });
  }
  if (scratch.found != scratch.planted) return 0;
  return with_shortcut ? path_worth(true) / worth : 1;
}

}  // namespace entcap
