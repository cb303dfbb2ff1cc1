// The chance of a connection, and the distribution of the capacity, both exact.
#include <algorithm>
#include <utility>

#include "capacity/boxes/box.hpp"
#include "capacity/factoring/engine.hpp"
#include "capacity/sampling/histogram.hpp"
#include "capacity/upgrades/parts.hpp"
#include "solvers/prover.hpp"

namespace entcap {
namespace {

using namespace factoring;

/// About a second each, in snapshots × their edges. Beyond that, samples serve as well.
constexpr std::uint64_t connection_budget = 20'000'000;
constexpr std::uint64_t distribution_budget = 60'000'000;
/// Search steps. A network with a snapshot that needs more has far too many boxes.
constexpr std::uint64_t box_proof_budget = 3'000'000;
/// What the stack can take.
constexpr int deepest = 1000;

/// Box splitting with no memo: that keeps means, and here each capacity must be seen by itself.
/// For products of q it is over twice as fast as a BoxSplitter, as it copies no box.
class EdgeSplitter {
 public:
  explicit EdgeSplitter(const Run& run)
      : histogram(run.ceiling),
        run_(run),
        edges_(run.problem.root.edges),
        budget_(distribution_budget / (edges_.size() + 1)) {
    search_.flow().assign(run.problem.root.nodes, lossy_links(run.problem.root),
                          run.problem.graph.scale);
    search_.flow().aim();
    for (const Edge& edge : edges_) {
      low_.push_back(edge.pairs->least);
      high_.push_back(edge.pairs->most);
    }
  }

  /// Adds the box from `low_` to `high_`, which has probability `chance`. False if it gave up.
  bool split(double chance, int depth = 0) {
    if (budget_ == 0 || depth == deepest) return false;
    if (--budget_ % 256 == 0 && run_.deadline.passed()) return false;
    search_.start(high_);
    prover_.prove(search_, box_proof_budget, run_.deadline);
    if (!search_.proven()) return false;
    const double worth = search_.best().value();
    if (worth == 0) return true;

    const Arena::Scope scope(arena_);
    search_.best().count_pairs(edges_.size(), used_);
    const int* needed = arena_.copy(used_.data(), used_.size());
    const int* low_before = arena_.copy(low_.data(), low_.size());
    for (std::size_t e = 0; e < edges_.size(); ++e) {
      if (needed[e] <= low_[e]) continue;
      const double short_of = edges_[e].pairs->chance(low_[e], needed[e] - 1);
      const double enough = edges_[e].pairs->chance(needed[e], high_[e]);
      const int high = std::exchange(high_[e], needed[e] - 1);
      if (!split(chance * (short_of / (short_of + enough)), depth + 1)) return false;
      high_[e] = high;
      low_[e] = needed[e];
      chance *= enough / (short_of + enough);
    }
    std::copy_n(low_before, low_.size(), low_.begin());
    histogram.add(worth, chance);
    return true;
  }

  Histogram histogram;

 private:
  const Run& run_;
  std::span<const Edge> edges_;
  std::uint64_t budget_;
  Arena arena_;
  PathSearch search_;
  Prover prover_;
  std::vector<int> used_;
  std::vector<int> low_;
  std::vector<int> high_;
};

/// The same for any question.
std::optional<std::vector<CapacityBin>> distribution_by_boxes(const Run& run) {
  constexpr std::uint64_t most_boxes = 100'000;
  if (!run.problem.tabulated) return std::nullopt;
  const LinkTables tables(run.problem);
  BoxSplitter splitter(run, tables);
  Histogram histogram(run.ceiling);
  std::uint64_t solved = 0;
  for (std::vector<Box> open{tables.all_snapshots()}; !open.empty();) {
    const Box box = std::move(open.back());
    open.pop_back();
    const Range value = splitter.solve(box, box_proof_budget);
    if (++solved > most_boxes || !is_settled(value) || run.deadline.passed()) return std::nullopt;
    if (value.lower > 0)
      histogram.add(value.lower, splitter.split(box, open).value.lower / value.lower);
  }
  return histogram.bins(1);
}

}  // namespace

/// With no losses, the best path is worth 1 exactly when there is one.
std::optional<double> exact_connection(const Run& run) {
  const Piece& root = run.problem.root;
  if (!run.problem.fits_engine()) return std::nullopt;
  std::vector<Edge> lossless(root.edges.begin(), root.edges.end());
  for (Edge& edge : lossless) edge.loss = 0;
  Memo memo(run.memory(std::size_t{256} << 20));
  Engine engine(run.problem.graph.scale, memo, run.deadline);
  engine.set_budget(connection_budget / (lossless.size() + 1));
  const Range chance = engine.evaluate({lossless, root.nodes, true});
  return chance.exact() ? std::optional(std::min(1.0, chance.lower)) : std::nullopt;
}

std::optional<std::vector<CapacityBin>> exact_distribution(const Run& run) {
  if (run.problem.ages != Problem::Ages::as_links) return std::nullopt;
  if (!run.problem.has_root()) return distribution_by_boxes(run);
  EdgeSplitter splitter(run);
  if (!splitter.split(1)) return std::nullopt;
  return splitter.histogram.bins(1);
}

}  // namespace entcap
