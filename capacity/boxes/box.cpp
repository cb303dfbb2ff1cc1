#include "capacity/boxes/box.hpp"

#include <cmath>

#include "capacity/factoring/estimate.hpp"
#include "network/snapshots.hpp"

namespace entcap {
using namespace factoring;

double Box::undecided_bits() const {
  double bits = 0;
  for (std::size_t link = 0; link < low.size(); ++link) {
    const int range = high[link] - low[link];
    bits += range <= 1 ? range : std::log2(range + 1);
  }
  return bits;
}

LinkTables::LinkTables(const Problem& problem) {
  std::vector<const Pairs*> known(problem.counts.kinds().size());
  for (std::size_t link = 0; link < problem.counts.size(); ++link) {
    const Pairs*& pairs = known[problem.counts.kind_of(link)];
    if (problem.useful[link] > 0 && pairs == nullptr)
      pairs = make_pairs(arena_, problem.counts[link]);
    pairs_.push_back(problem.useful[link] > 0 ? pairs : sure_pairs(arena_, 0));
  }
}

const Pairs* LinkTables::within(const Box& box, std::size_t link, Arena& arena) const {
  const Pairs& pairs = *pairs_[link];
  const int low = box.low[link];
  const int high = box.high[link];
  if (low == high) return sure_pairs(arena, low);
  if (low == pairs.least && high == pairs.most) return &pairs;
  return between(arena, pairs, low, high, pairs.chance(low, high));
}

Box LinkTables::all_snapshots() const {
  Box box;
  for (const Pairs* pairs : pairs_) {
    box.low.push_back(pairs->least);
    box.high.push_back(pairs->most);
  }
  return box;
}

BoxSplitter::BoxSplitter(const Run& run, const LinkTables& tables)
    : problem_(run.problem),
      tables_(tables),
      solver_(make_solver(problem_.question, run.options.solver, run.deadline)) {}

Range BoxSplitter::solve(const Box& box, std::uint64_t steps) {
  fullest_ = box.high;
  solver_->restart();
  Effort effort{steps};
  return value_ = solver_->value(fullest_, effort);
}

/// Below, the routing stays fixed. Above, the prices of the fullest snapshot's relaxation bound
/// every snapshot of the box, and so their mean.
Yield BoxSplitter::bounds(const Box& box) {
  const Arena::Scope scope(arena_);
  std::vector<Edge> edges(box.low.size());
  std::vector<double> means;
  for (std::size_t link = 0; link < edges.size(); ++link) {
    edges[link].pairs = tables_.within(box, link, arena_);
    means.push_back(edges[link].pairs->mean());
  }
  Yield yield{.rates = std::vector<double>(problem_.network.demands().size()), .solved = 1};
  const double lower = mean_of_fixed_routing(arena_, {edges}, solver_->paths(), yield.rates);
  for (std::size_t k = 0; k < yield.rates.size(); ++k)
    yield.rates[k] *= box.chance / problem_.network.demands()[k].weight;
  yield.value =
      box.chance * checked_range(lower, std::min(value_.upper, solver_->bound_on_mean(means)));
  return yield;
}

/// A link on no path of the fullest snapshot is on none in the whole box, so its count is left
/// open.
void BoxSplitter::append(Box box, std::vector<Box>& smaller) const {
  if (box.chance == 0) return;
  box.high = without_useless_links(problem_.network, box.high);
  bool any = false;
  for (std::size_t link = 0; link < box.low.size(); ++link) {
    box.low[link] = std::min(box.low[link], box.high[link]);
    any = any || box.high[link] > 0;
  }
  if (any) smaller.push_back(std::move(box));
}

Yield BoxSplitter::split(const Box& box, std::vector<Box>& smaller) {
  const PathSet& routing = solver_->paths();
  routing.count_pairs(box.low.size(), used_);
  Box rest = box;
  const auto cut_below = [&](int link, int count) {
    const double short_of = tables_[link].chance(rest.low[link], count - 1);
    const double enough = tables_[link].chance(count, rest.high[link]);
    Box below = rest;
    below.high[link] = count - 1;
    below.chance *= short_of / (short_of + enough);
    append(std::move(below), smaller);
    rest.low[link] = count;
    rest.chance *= enough / (short_of + enough);
  };
  Yield yield{.rates = std::vector<double>(problem_.network.demands().size()), .solved = 1};
  for (const int link : routing.all_links()) {
    if (used_[link] - box.low[link] <= widest_step) continue;
    cut_below(link, (box.low[link] + used_[link] + 1) / 2);
    append(std::move(rest), smaller);
    return yield;
  }
  for (const int link : routing.all_links()) {
    if (used_[link] > rest.low[link]) cut_below(link, used_[link]);
  }
  yield.value = rest.chance * value_;
  solver_->add_rates(rest.chance, yield.rates);
  return yield;
}

}  // namespace entcap
