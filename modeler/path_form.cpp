#include "modeler/path_form.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "entcap/error.hpp"
#include "modeler/formulation.hpp"
#include "network/paths/pricing.hpp"
#include "network/snapshots.hpp"

namespace entcap {
namespace {

/// A second or two of the search for paths.
constexpr std::uint64_t most_steps = 200'000'000;

}  // namespace

PathForm::PathForm(const Question& question, const Snapshot& snapshot, const Deadline& deadline)
    : question_(question), snapshot_(snapshot) {
  list_paths(deadline);
  double best = 0;
  for (const Path& path : paths_) best = std::max(best, path.value());
  objective_factor_ = objective_factor_for(best);
  Expression worth;
  std::vector<Expression> load(snapshot.size());
  for (const Path& path : paths_) {
    int most = max_channels;
    for (const std::size_t link : path.links) most = std::min(most, snapshot[link]);
    const Variable uses =
        model_.add_integer(fmt::format("path_of_demand_{}", path.demand), 0, most);
    worth += objective_factor_ * path.value() * uses;
    for (const std::size_t link : path.links) load[link] += uses;
  }
  for (std::size_t link = 0; link < load.size(); ++link) {
    if (load[link].terms().empty()) continue;
    model_.add_constraint(std::move(load[link]) <= snapshot[link], fmt::format("link_{}", link));
  }
  model_.maximize(std::move(worth));
}

/// By demand, and then depth first in the order of the links, so that `collect` finds the same
/// model.
void PathForm::list_paths(const Deadline& deadline) {
  const Network& network = question_.network;
  const Valuation valuation(network, question_.value);
  const Snapshot useful = without_useless_links(network, snapshot_);
  const PathGraph graph(question_);
  Budget budget(most_steps, deadline);
  Pricing pricing;
  pricing.assign(graph);
  pricing.aim(useful, budget);
  for (std::size_t demand = 0; demand < graph.demands.size(); ++demand) {
    const bool listed =
        pricing.list(demand, useful, {}, 0, budget, [&](const Pricing::Found& path) {
          paths_.push_back(
              valuation.path(network, demand, {path.links.begin(), path.links.end()}, 1));
          return paths_.size() > most_model_paths ? Deadline::never : 0;
        });
    if (listed || deadline.passed()) continue;
    throw InputError(
        fmt::format("the snapshot has too many paths to list, and the paths form takes {} at most; "
                    "a limit on hops makes them fewer, the milp form states a plain count of pairs "
                    "without a list, and entcap's own solver needs none",
                    most_model_paths));
  }
}

std::vector<double> PathForm::values_of(const Routing& routing) const {
  check_routing_of(question_, snapshot_, routing);
  std::vector<double> values(paths_.size());
  for (const Path& path : routing.paths) {
    const auto same = std::ranges::find_if(paths_, [&](const Path& listed) {
      return listed.demand == path.demand && listed.links == path.links;
    });
    if (same == paths_.end()) throw InputError("a path visits a node twice, or is worth nothing");
    values[same - paths_.begin()] += path.count;
  }
  return values;
}

Routing PathForm::routing_of(std::span<const double> values) const {
  std::vector<Path> used;
  for (std::size_t i = 0; i < paths_.size(); ++i) {
    if (!(values[i] > 0.5)) continue;
    used.push_back(paths_[i]);
    used.back().count = static_cast<int>(std::lround(std::min(values[i], max_channels + 1.0)));
  }
  Routing routing = make_routing(std::move(used));
  check_routing_of(question_, snapshot_, routing);
  return routing;
}

}  // namespace entcap
