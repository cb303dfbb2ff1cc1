#include "evaluation/function_router.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "entcap/error.hpp"
#include "network/formats/text.hpp"

namespace entcap {

FunctionRouter::FunctionRouter(const Question& question, const PolicyFunction& policy, double unit,
                               const PairAges* ages)
    : network_(question.network),
      policy_(policy),
      unit_(unit),
      ages_(ages),
      valuation_(question.network, question.value),
      links_at_(network_.nodes().size()) {
  const std::vector<Link>& links = network_.links();
  for (std::size_t link = 0; link < links.size(); ++link) {
    links_at_[links[link].from].push_back(link);
    links_at_[links[link].to].push_back(link);
  }
  for (std::vector<std::size_t>& own : links_at_) {
    std::ranges::stable_sort(own, std::greater(), [&](std::size_t i) { return links[i].fidelity; });
  }
}

std::string FunctionRouter::name_of_node(std::size_t node) const {
  return in_quotes(network_.nodes()[node].id);
}

std::size_t FunctionRouter::demand_served_by(std::vector<std::size_t>& nodes) const {
  for (const std::size_t node : nodes) {
    if (node >= links_at_.size())
      throw InputError(fmt::format("a path visits node {}, which does not exist", node));
  }
  if (nodes.size() < 2) throw InputError("a path has fewer than two nodes");
  const std::vector<Demand>& demands = network_.demands();
  for (std::size_t k = 0; k < demands.size(); ++k) {
    if (std::minmax(nodes.front(), nodes.back()) !=
        std::minmax(demands[k].source, demands[k].target))
      continue;
    if (nodes.front() != demands[k].source) std::ranges::reverse(nodes);
    return k;
  }
  throw InputError(fmt::format("a path runs from {} to {}, which are not a pair of end users",
                               name_of_node(nodes.front()), name_of_node(nodes.back())));
}

/// A link with a free pair if there is one.
std::size_t FunctionRouter::best_link_between(std::size_t from, std::size_t to) const {
  std::optional<std::size_t> used_up;
  for (const std::size_t link : links_at_[from]) {
    if (network_.links()[link].other(from) != to) continue;
    if (left_[link] > 0) return link;
    used_up = used_up.value_or(link);
  }
  if (used_up) return *used_up;
  throw InputError(fmt::format("a path goes from {} to {}, which no link joins", name_of_node(from),
                               name_of_node(to)));
}

void FunctionRouter::add_by_links(const Path& path, std::vector<Path>& valued) {
  valued.push_back(valuation_.path(network_, path.demand, path.links, path.count));
  if (!path.nodes.empty() && path.nodes != valued.back().nodes)
    throw InputError("a path's nodes do not match its links");
  for (const std::size_t link : path.links) left_[link] -= path.count;
}

/// The uses of one list of nodes may spread over parallel links.
void FunctionRouter::add_by_nodes(const Path& path, std::vector<Path>& valued) {
  std::vector<std::size_t> nodes = path.nodes;
  Path part{.demand = demand_served_by(nodes)};
  int wanted = path.count;
  do {
    part.links.clear();
    part.count = wanted;
    for (std::size_t i = 0; i + 1 < nodes.size(); ++i) {
      const std::size_t link = part.links.emplace_back(best_link_between(nodes[i], nodes[i + 1]));
      if (left_[link] > 0 && left_[link] < part.count) part.count = static_cast<int>(left_[link]);
    }
    add_by_links(part, valued);
    wanted -= part.count;
  } while (wanted > 0);
}

Routing FunctionRouter::routing(const Snapshot& snapshot, std::uint64_t) {
  const std::vector<Path> paths = policy_(network_, snapshot);
  left_.assign(snapshot.begin(), snapshot.end());
  std::vector<Path> valued;
  try {
    for (const Path& path : paths) {
      if (!path.links.empty()) add_by_links(path, valued);
    }
    for (const Path& path : paths) {
      if (path.links.empty()) add_by_nodes(path, valued);
    }
    for (std::size_t i = 0; i < left_.size(); ++i) {
      if (left_[i] >= 0) continue;
      const Link& link = network_.links()[i];
      throw InputError(fmt::format("the paths use {} of link {}, between {} and {}, which holds {}",
                                   count_of(snapshot[i] - left_[i], "pair"), i,
                                   name_of_node(link.from), name_of_node(link.to), snapshot[i]));
    }
  } catch (const InputError& error) {
    throw InputError(fmt::format("the policy's routing is wrong: {}; the snapshot is [{}]",
                                 error.cause(), fmt::join(snapshot, ", ")));
  }
  return make_routing(std::move(valued));
}

Range FunctionRouter::value(const Snapshot& snapshot, Effort&) {
  last_ = routing(ages_ != nullptr ? ages_->by_age(LazySnapshot(snapshot)) : snapshot, 0);
  return Range::exactly(last_.capacity / unit_);
}

Range FunctionRouter::lazy_value(const LazySnapshot& snapshot, Effort& effort) {
  if (ages_ == nullptr) return Router::lazy_value(snapshot, effort);
  last_ = routing(ages_->by_age(snapshot), 0);
  return Range::exactly(last_.capacity / unit_);
}

void FunctionRouter::add_rates(double factor, std::span<double> rates) {
  for (const Path& path : last_.paths)
    rates[path.demand] += factor * path.count * path.gain * path.quality / unit_;
}

Routing routing_from_paths(const Question& asked, const Snapshot& snapshot,
                           const std::vector<Path>& paths) {
  asked.validate();
  const Question question = in_one_slot(asked);
  question.network.validate(snapshot);
  const PolicyFunction given = [&](const Network&, const Snapshot&) { return paths; };
  return FunctionRouter(question, given).routing(snapshot, 0);
}

}  // namespace entcap
