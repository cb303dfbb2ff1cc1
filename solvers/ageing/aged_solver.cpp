#include "solvers/ageing/aged_solver.hpp"

#include "solvers/cbc_allowance.hpp"

namespace entcap::ageing {
namespace {

/// A bound's excess falls with the square of its lines, from about a tenth to a thousandth, and its
/// cost grows with them. A threshold is mostly passed by one of the first.
constexpr int line_counts[] = {4, 9, 20, 44};
constexpr int few_lines = line_counts[0];
/// With so few paths, a greedy search costs little beside the lines, and rounding loses much.
constexpr std::size_t few_paths = 10;
/// About a second. The bound holds without it, but may be far off.
constexpr std::uint64_t steps_for_relaxation = 50'000'000;
/// The packing solver takes about this many steps times the square of the groups.
constexpr double packing_steps = 100;
/// Under a least fidelity or a user's measure the lines can be far off, and it gets up to these.
constexpr std::uint64_t steps_where_lines_fail = 3'000'000;
/// So few groups it proves sooner than the lines bound them.
constexpr std::size_t few_groups = 24;
/// Beyond these it has no hope, however long it may take.
constexpr std::size_t most_groups = 5000;
/// Multiples of the usual penalty are tried up to this one.
constexpr double most_penalty = 20;

std::vector<int> only_route_of(const PathGraph& graph) {
  std::vector<int> links;
  if (graph.demands.size() > 1 || graph.arcs.links() != graph.arcs.nodes() - 1) return links;
  for (int node = graph.demands.front().source; node != graph.demands.front().target;) {
    const std::span<const Arc> arcs = graph.arcs.out(node);
    const Arc& arc =
        links.empty() || arcs.back().link() != links.back() ? arcs.back() : arcs.front();
    links.push_back(arc.link());
    node = arc.head;
  }
  return links;
}

}  // namespace

AgedSolver::AgedSolver(const Question& question, const Deadline& deadline)
    : deadline_(deadline),
      graph_(question),
      routes_(graph_),
      tangents_(graph_),
      bound_(graph_, routes_),
      builder_(graph_, routes_),
      only_route_(only_route_of(graph_.paths)) {}

void AgedSolver::reweigh(std::span<const double> weights) {
  graph_.valuation.set_weights(weights);
  graph_.paths.valuation = graph_.valuation;
  builder_.reweigh();
}

Range AgedSolver::range() const {
  const double found = best_.value();
  const Range open = checked_range(found, upper_);
  return upper_ <= found * (1 + packing::proof_tolerance) ? Range::exactly(found) : open;
}

bool AgedSolver::is_open(const Effort& effort) const {
  const bool decided =
      effort.threshold > 0 && (best_.value() > effort.threshold || upper_ <= effort.threshold);
  return effort.steps > 0 && !decided && !is_settled(range()) && !deadline_.passed();
}

void AgedSolver::keep_if_better() {
  if (builder_.paths().value() > best_.value()) best_ = builder_.paths();
}

double AgedSolver::relax(const HeldPairs& pairs, int lines, double penalty, Budget& budget) {
  tangents_.choose(lines, penalty);
  const double bound = bound_.solve(pairs, tangents_, budget);
  upper_ = std::min(upper_, bound);
  if (bound == 0) return 0;
  if (graph_.limited) {
    builder_.round_within_limits(bound_.uses(), budget);
    keep_if_better();
  }
  for (const double rounding : {0.5, 0.01, 0.99}) {
    builder_.round(bound_.uses(), rounding, budget);
    keep_if_better();
    if (graph_.convex) builder_.reorder(tangents_, budget);
    keep_if_better();
    if (lines == few_lines) break;
  }
  return bound;
}

/// The bound is convex in the penalty, so the search ends where it rises.
void AgedSolver::relax_with_penalties(const HeldPairs& pairs, int lines, Budget& budget) {
  double last = relax(pairs, lines, 0, budget);
  const double usual = graph_.limited ? tangents_.usual_penalty() : 0;
  const double factor = lines == few_lines ? 3 : 1.3;
  for (double multiple = 0.3; usual > 0 && multiple < most_penalty && !range().exact();
       multiple *= factor) {
    const double bound = relax(pairs, lines, multiple * usual, budget);
    if (bound >= std::exchange(last, bound)) break;
  }
}

void AgedSolver::pack(const HeldPairs& pairs, std::uint64_t steps, Effort& effort) {
  PathGraph graph = graph_.paths;
  graph.links.resize(pairs.groups.size());
  std::vector<LossyLink> ends(pairs.groups.size());
  std::vector<int> counts(pairs.groups.size());
  for (int node = 0; node < graph.arcs.nodes(); ++node) {
    for (const Arc& arc : graph.arcs.out(node)) {
      for (int group = pairs.first[arc.link()]; group < pairs.first[arc.link() + 1]; ++group) {
        ends[group] = {node, arc.head};
        counts[group] = pairs.groups[group].count;
        graph.links[group] = {1, std::exp(-pairs.groups[group].noise),
                              graph_.paths.links[arc.link()].hops};
      }
    }
  }
  graph.arcs.assign(graph.arcs.nodes(), ends);
  packer_.assign(std::move(graph));
  Budget budget(steps, deadline_);
  packer_.start(counts, budget);
  packer_.close_gap({best_.value(), effort.threshold}, budget);
  effort.spent += budget.spent() + 4 * counts.size();
  if (packer_.best().value() > best_.value()) best_ = packer_.best();
  upper_ = std::min(upper_, packer_.range().upper);
}

Range AgedSolver::optimum(const HeldPairs& pairs, Effort& effort) {
  routes_.clear();
  best_.clear();
  upper_ = HUGE_VAL;
  if (bound_.most_paths(pairs) == 0) return {};
  builder_.start(pairs);
  Budget budget(steps_for_relaxation, deadline_);
  const auto groups = static_cast<double>(pairs.groups.size());
  if (!only_route_.empty() && graph_.convex && !graph_.limited) {
    // By convexity, the k-th freshest pairs of all links go together.
    routes_.add(0, only_route_);
    builder_.complete(budget);
    best_ = builder_.paths();
    upper_ = best_.value();
  } else if (effort.steps > 0 && groups <= few_groups) {
    pack(pairs, effort.steps, effort);
  }
  if (upper_ == HUGE_VAL || is_open(effort)) {
    relax_with_penalties(pairs, few_lines, budget);
    // The lines overlook a demand whose paths are faint beside another's.
    if (upper_ > 0 && (graph_.demands() > 1 || !graph_.convex)) builder_.complete_by_search(budget);
    keep_if_better();
  }
  if (is_open(effort) || (!range().exact() && best_.entries().size() <= few_paths)) {
    builder_.start(pairs);
    builder_.complete_by_search(budget);
    keep_if_better();
    if (graph_.convex) builder_.reorder(tangents_, budget);
    keep_if_better();
  }
  const std::span<const int> finer = std::span(line_counts).subspan(1);
  for (const int lines : effort.threshold > 0 && graph_.convex ? finer : finer.last(1)) {
    if (is_open(effort)) relax_with_penalties(pairs, lines, budget);
  }
  effort.spent += budget.spent();
  const auto needed = static_cast<std::uint64_t>(packing_steps * groups * groups);
  const bool lines_fit = graph_.convex && !graph_.limited;
  if (is_open(effort) && groups > few_groups && groups <= most_groups &&
      (needed <= effort.steps || !lines_fit))
    pack(pairs, std::max(effort.steps, std::min(needed, steps_where_lines_fail)), effort);
  return range();
}

Range AgedSolver::greedy(const HeldPairs& pairs, Effort& effort) {
  routes_.clear();
  builder_.start(pairs);
  Budget budget(Router::no_limit, deadline_);
  bool finished = true;
  if (only_route_.empty()) {
    finished = builder_.complete_by_search(budget);
  } else if (bound_.most_paths(pairs) > 0) {
    routes_.add(0, only_route_);
    builder_.complete(budget);
  }
  effort.spent += budget.spent();
  best_ = builder_.paths();
  const double lacking = finished ? 0 : bound_.most_paths(pairs) * graph_.valuation.most_value();
  return {best_.value(), best_.value() + lacking};
}

double AgedSolver::relaxed_bound(const HeldPairs& pairs) {
  routes_.clear();
  Budget budget(steps_for_relaxation, deadline_);
  tangents_.choose(few_lines);
  const double rough = bound_.solve(pairs, tangents_, budget);
  tangents_.choose(line_counts[2]);
  return std::min(rough, bound_.solve(pairs, tangents_, budget));
}

}  // namespace entcap::ageing
