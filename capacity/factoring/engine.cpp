#include "capacity/factoring/engine.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "capacity/factoring/bit_set.hpp"
#include "capacity/factoring/by_cbc.hpp"
#include "capacity/factoring/estimate.hpp"
#include "capacity/factoring/structure.hpp"

namespace entcap::factoring {
namespace {

constexpr int deepest = 400;
constexpr std::size_t largest_arena = std::size_t{48} << 20;
/// A piece costs about as much as its edges have possible counts.
constexpr std::size_t counts_between_clock_reads = 8000;
constexpr double grace_seconds = 0.1;
constexpr std::uint64_t exact_search = 200'000'000;
constexpr std::uint64_t bounding_search = 2'000;
/// An edge with more counts than this below its need is halved first, to keep the depth down.
constexpr int widest_step = 12;

/// Calls `action` with an empty set of the narrowest type that fits the piece.
template <class Action>
Range with_fitting_set(const Piece& piece, const Action& action) {
  const int size = std::max(piece.nodes, static_cast<int>(piece.edges.size()));
  if (size <= BitSet<1>::capacity) return action(BitSet<1>{});
  if (size <= BitSet<3>::capacity) return action(BitSet<3>{});
  if (size <= BitSet<8>::capacity) return action(BitSet<8>{});
  return action(BitSet<largest_piece / 64>{});
}

/// No path gains more than 1.
double pairs_at_source(const Piece& piece) {
  double sum = 0;
  for (const Edge& edge : piece.edges) sum += edge.from == source_node ? edge.pairs->most : 0;
  return piece.single_path ? 1 : sum;
}

int fineness_of(double weight) {
  if (weight == HUGE_VAL) return Memo::finest;
  return std::clamp(weight > 0 ? std::ilogb(weight) + 64 : 0, 0, Memo::finest - 1);
}

/// weight × share, where an infinite weight stays so even if the share has underflowed.
double shared(double weight, double share) {
  return weight == HUGE_VAL ? weight : weight * share;
}

/// The first edge still to be decided, if no edge has a loss and only one path counts.
std::optional<int> next_in_lossless(const Piece& piece) {
  if (!piece.single_path) return std::nullopt;
  std::optional<int> first;
  for (int e = static_cast<int>(piece.edges.size()); e-- > 0;) {
    if (piece.edges[e].loss != 0) return std::nullopt;
    if (piece.edges[e].pairs->least == 0) first = e;
  }
  return first;
}

}  // namespace

Engine::Engine(LossScale scale, Memo& memo, const Deadline& deadline, SnapshotSolver solver)
    : scale_(scale), memo_(memo), deadline_(deadline), solver_(solver) {}

void Engine::set_budget(std::uint64_t snapshots) {
  last_solve_ = solved_ + std::min(snapshots, UINT64_MAX - solved_);
  stopped_ = false;
}

Range Engine::try_briefly(const Piece& piece) {
  constexpr std::uint64_t edges_of_all_snapshots = 60'000;
  set_budget(edges_of_all_snapshots / (piece.edges.size() + 1));
  return evaluate(piece);
}

Range Engine::evaluate(const Piece& piece, double tolerance) {
  const Arena::Scope scope(arena_);
  return with_fitting_set(piece, [&]<class Set>(const Set&) {
    Reducer<Set> graph(arena_, piece);
    graph.touch_all();
    return decompose(graph, tolerance > 0 ? 1 / tolerance : HUGE_VAL);
  });
}

template <class Set>
Range Engine::decompose(Reducer<Set>& graph, double weight) {
  graph.reduce();
  if (!graph.at(graph.source()).any() || !graph.at(graph.target()).any()) return {};
  const Structure<Set> structure(arena_, graph);
  if (structure.useless().any()) {
    for (const int e : structure.useless()) graph.remove(e);
    return decompose(graph, weight);
  }
  if (!graph.edges().several() ||
      (!graph.single_path() && (structure.direct().any() || structure.strands().size() > 1))) {
    return add_strands(graph, structure, weight);
  }
  if (!structure.cut_nodes().empty()) {
    if (const auto product = multiply_blocks(graph, structure, weight)) return *product;
  }
  const Piece piece = graph.finish();
  const double gain = scale_.gain(graph.base_loss());
  return gain * value_of(piece, shared(weight, gain));
}

/// Strands share no edge, so each routes by itself.
template <class Set>
Range Engine::add_strands(const Reducer<Set>& graph, const Structure<Set>& structure,
                          double weight) {
  Range sum;
  for (const int e : structure.direct()) {
    sum += Range::exactly(scale_.gain(graph.edge(e).loss) * graph.edge(e).pairs->mean());
  }
  for (const Set& strand : structure.strands()) {
    Reducer<Set> part = graph.part(strand, graph.source(), graph.target(), false);
    sum += decompose(part, weight);
  }
  return sum;
}

/// If only one path gets through, it is the best path of each block in turn. The blocks are
/// independent, so their means multiply.
template <class Set>
std::optional<Range> Engine::multiply_blocks(const Reducer<Set>& graph,
                                             const Structure<Set>& structure, double weight) {
  const auto cuts = structure.cut_nodes();
  const auto block = [&](std::size_t i) {
    const Set outer = i < cuts.size() ? cuts[i].beyond : graph.edges();
    return i == 0 ? outer : outer - cuts[i - 1].beyond;
  };
  bool single_path = graph.single_path();
  double chance = 1;
  Loss loss = 0;
  for (std::size_t i = 0; i <= cuts.size(); ++i) {
    if (block(i).several()) continue;
    const Edge& bridge = graph.edge(block(i).first());
    single_path = single_path || bridge.pairs->most == 1;
    chance *= bridge.pairs->at_least(1);
    loss += bridge.loss;
  }
  if (!single_path) return std::nullopt;
  Range product = Range::exactly(chance * scale_.gain(loss));
  for (std::size_t i = 0; i <= cuts.size(); ++i) {
    if (!block(i).several()) continue;
    const Arena::Scope scope(arena_);
    Reducer<Set> part = graph.part(block(i), i < cuts.size() ? cuts[i].node : graph.source(),
                                   i > 0 ? cuts[i - 1].node : graph.target(), true);
    product = product * decompose(part, shared(weight, product.upper));
  }
  return product;
}

Range Engine::value_of(const Piece& piece, double weight) {
  if (shortcut) {
    if (const std::optional<Range> answer = shortcut(piece)) return *answer;
  }
  const int fineness = fineness_of(weight);
  const std::optional<Memo::Entry> known = memo_.find(piece.key);
  if (known && (known->fineness >= fineness || weight * known->value.width() <= 1)) {
    return known->value;
  }
  if (stopped_ && out_of_grace()) return known ? known->value : Range{0, pairs_at_source(piece)};
  const std::uint64_t before = solved_;
  solve_fullest(piece);
  Range bounds = known ? known->value : Range{0, search_.upper()};
  const bool too_deep = depth_ == deepest || arena_.size() > largest_arena;
  overflowed_ = overflowed_ || too_deep;
  if (!known && (weight != HUGE_VAL || too_deep || stopped_))
    bounds = estimate(arena_, piece, search_);
  if (!stopped_ && !too_deep && (weight == HUGE_VAL || weight * bounds.width() > 1)) {
    ++depth_;
    const Range refined = refine(piece, weight);
    --depth_;
    bounds = refined.exact() || shortcut ? refined : intersect(refined, bounds);
  }
  if (stopped_) return bounds;
  const std::uint64_t work = solved_ - before;
  memo_.store(piece.key, {bounds, fineness}, work, deadline_);
  if (on_notable && work >= notable_work) on_notable(piece.key, bounds, work);
  return bounds;
}

bool Engine::out_of_grace() {
  if (!grace_ && deadline_.passed()) grace_.emplace(grace_seconds);
  return grace_ && grace_->passed();
}

void Engine::solve_fullest(const Piece& piece) {
  links_.resize(piece.edges.size());
  fullest_.resize(piece.edges.size());
  for (std::size_t e = 0; e < piece.edges.size(); ++e) {
    const Edge& edge = piece.edges[e];
    links_[e] = {edge.from, edge.to, edge.loss};
    fullest_[e] = edge.pairs->most;
    counts_since_clock_ += 1 + edge.pairs->most - edge.pairs->least;
  }
  if (counts_since_clock_ >= counts_between_clock_reads) {
    counts_since_clock_ = 0;
    stopped_ = stopped_ || deadline_.passed();
  }
  stopped_ = ++solved_ > last_solve_ || stopped_;
  search_.flow().assign(piece.nodes, links_, scale_);
  search_.start(fullest_, piece.single_path);
}

Range Engine::refine(const Piece& piece, double weight) {
  const Arena::Scope scope(arena_);
  return with_fitting_set(piece, [&]<class Set>(const Set&) {
    // With no losses there are no ties to break. Taking the edges in a fixed order then leaves only
    // the ways to join a narrow frontier of nodes, which repeat.
    if (const auto edge = next_in_lossless(piece)) return split_edge<Set>(piece, *edge, 1, weight);
    if (solver_ == SnapshotSolver::cbc && !piece.single_path) {
      reroute_by_cbc(piece, search_, deadline_);
      stopped_ = stopped_ || deadline_.passed();
    } else if (!search_.proven()) {
      prover_.prove(search_, weight == HUGE_VAL ? exact_search : bounding_search, deadline_);
      stopped_ = stopped_ || deadline_.passed();
    }
    return split_by_routing<Set>(piece, weight);
  });
}

std::span<Engine::Need> Engine::needs_of(const Piece& piece) {
  const PathSet& routing = search_.best();
  routing.count_pairs(piece.edges.size(), used_);
  Need* wanted = arena_.make<Need>(piece.edges.size());
  std::size_t count = 0;
  for (const int edge : routing.all_links()) {
    if (used_[edge] > 0) wanted[count++] = {edge, std::exchange(used_[edge], 0)};
  }
  return {wanted, count};
}

template <class Set>
Range Engine::split_by_routing(const Piece& piece, double weight) {
  Range rest = search_.range();
  const std::span<const Need> wanted = needs_of(piece);
  for (const Need& need : wanted) {
    const int least = piece.edges[need.edge].pairs->least;
    if (need.pairs - least <= widest_step) continue;
    return split_edge<Set>(piece, need.edge, (least + need.pairs + 1) / 2, weight);
  }
  Reducer<Set> graph(arena_, piece);
  Range sum;
  double chance = 1;
  for (const Need& need : wanted) {
    const Pairs& pairs = *graph.edge(need.edge).pairs;
    if (need.pairs > pairs.least) {
      if (stopped_ && out_of_grace()) {
        rest.lower = 0;
        break;
      }
      sum += chance *
             restricted(graph, need.edge, pairs.least, need.pairs - 1, shared(weight, chance));
      const double enough = pairs.chance(need.pairs, pairs.most);
      graph.set_pairs(need.edge, between(arena_, pairs, need.pairs, pairs.most, enough));
      chance *= enough;
    }
    // The best path is sure up to here, so no later box has a better way to this node.
    if (piece.single_path && &need != &wanted.back()) {
      graph.contract(need.edge, graph.edge(need.edge).other(source_node));
    }
  }
  return sum += chance * rest;
}

template <class Set>
Range Engine::split_edge(const Piece& piece, int edge, int at, double weight) {
  const Reducer<Set> graph(arena_, piece);
  const Pairs& pairs = *piece.edges[edge].pairs;
  Range sum = restricted(graph, edge, pairs.least, at - 1, weight);
  return sum += restricted(graph, edge, at, pairs.most, weight);
}

/// What the snapshots with `from` to `to` pairs on `edge` add to the mean.
template <class Set>
Range Engine::restricted(const Reducer<Set>& graph, int edge, int from, int to, double weight) {
  const Arena::Scope scope(arena_);
  const Pairs& pairs = *graph.edge(edge).pairs;
  const double chance = pairs.chance(from, to);
  Reducer<Set> box = graph.clone();
  if (to == 0) {
    box.remove(edge);
  } else {
    box.set_pairs(edge, between(arena_, pairs, from, to, chance));
  }
  return chance * decompose(box, shared(weight, chance));
}

}  // namespace entcap::factoring
