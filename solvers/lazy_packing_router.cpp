#include "solvers/lazy_packing_router.hpp"

#include "solvers/lazy/lazy_solver.hpp"

namespace entcap {
namespace {

/// Each demand has a graph of its own, of about 70 bytes a link.
constexpr std::size_t most_links_times_demands = 3'000'000;
/// On an average link. Flows are quicker than a relaxation on a small network too, until so few
/// links are empty that the relaxation starts from the last one's basis.
constexpr double most_pairs_if_small = 0.8;
/// With fewer, the demands nearly always meet, and a proof may as well start on the whole network.
constexpr std::size_t least_links_for_a_demand = 10;

bool suits_lazy_packing(const Network& network) {
  const auto links = static_cast<double>(network.links().size());
  double pairs = 0;
  for (const Link& link : network.links()) pairs += link.p * link.channels;
  return network.links().size() * network.demands().size() <= most_links_times_demands &&
         (pairs <= most_pairs_if_small * links || suits_lazy_draws(network));
}

}  // namespace

LazyPackingRouter::LazyPackingRouter(const Question& question, const Deadline& deadline)
    : PackingRouter(question, deadline), suits_(suits_lazy_packing(question.network)) {}

void LazyPackingRouter::reweigh(std::span<const double> weights) {
  PackingRouter::reweigh(weights);
  if (!suits_) return;
  if (!for_windows_) for_windows_.emplace(question_, deadline_);
  for_windows_->reweigh(weights);
}

Range LazyPackingRouter::lazy_value(const LazySnapshot& snapshot, Effort& effort) {
  const Network& network = question_.network;
  const bool crowded = network.links().size() < least_links_for_a_demand * network.demands().size();
  if (!suits_ || (crowded && effort.steps > 0)) return PackingRouter::lazy_value(snapshot, effort);
  if (!lazy_) lazy_.emplace(network, packer_.graph(), deadline_);
  found_ = &lazy_->paths();
  return lazy_->optimum(
      snapshot, effort,
      [this](PathGraph graph, const Snapshot& pairs, Effort& own, PathSet& paths) {
        if (!for_windows_) for_windows_.emplace(question_, deadline_);
        for_windows_->assign(std::move(graph));
        const Range range = for_windows_->value(pairs, own);
        paths = for_windows_->paths();
        return range;
      });
}

/// What greedy gets depends on how it breaks ties. So a network that is small enough to enumerate
/// must be routed alike when it is sampled.
LazyGreedyRouter::LazyGreedyRouter(const Question& question, const Deadline& deadline)
    : GreedyPackingRouter(question, deadline),
      suits_(suits_lazy_packing(question.network) && suits_lazy_draws(question.network)) {}

Range LazyGreedyRouter::lazy_value(const LazySnapshot& snapshot, Effort& effort) {
  if (suits_ && !lazy_) lazy_.emplace(question_.network, packer_.graph(), deadline_);
  if (lazy_ && lazy_->route_greedily(snapshot, effort)) {
    found_ = &lazy_->paths();
    return Range::exactly(found_->value());
  }
  return GreedyPackingRouter::lazy_value(snapshot, effort);
}

}  // namespace entcap
