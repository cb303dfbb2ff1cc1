#include "entcap/routing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <map>
#include <tuple>

#include "entcap/error.hpp"
#include "network/aged_pairs.hpp"
#include "network/link_model.hpp"
#include "network/valuation.hpp"

namespace entcap {
namespace {

bool agree(double a, double b) {
  return std::abs(a - b) <= 1e-12 * std::max(a, b);
}

void check(const Network& network, const PathValue& value, const Snapshot& snapshot,
           const Routing& routing) {
  network.validate(snapshot);
  const Valuation valuation(network, value);
  std::vector<std::int64_t> used(snapshot.size());
  double total = 0;
  for (const Path& path : routing.paths) {
    const Path rebuilt = valuation.path(network, path.demand, path.links, path.count);
    if (rebuilt.nodes != path.nodes) throw InputError("a path's nodes do not match its links");
    if (!agree(rebuilt.gain, path.gain)) {
      throw InputError(fmt::format("a path's gain is {}, not {}", rebuilt.gain, path.gain));
    }
    for (const std::size_t link : path.links) used[link] += path.count;
    total += rebuilt.value() * path.count;
  }
  for (std::size_t link = 0; link < used.size(); ++link) {
    if (used[link] > snapshot[link]) {
      throw InputError(fmt::format("the paths use {} pairs of link {}, which holds {}", used[link],
                                   link, snapshot[link]));
    }
  }
  if (!agree(total, routing.capacity)) {
    throw InputError(fmt::format("the paths are worth {}, not {}", total, routing.capacity));
  }
}

}  // namespace

Path make_path(const Network& network, std::vector<std::size_t> links, int count) {
  if (purifies(network)) return path_of({network}, 0, std::move(links), count);
  return Valuation(network, {}).path(network, 0, std::move(links), count);
}

Path path_of(const Question& question, std::size_t demand, std::vector<std::size_t> links,
             int count) {
  const auto path_in = [&](const Network& network) {
    return Valuation(network, question.value).path(network, demand, std::move(links), count);
  };
  return is_in_one_slot(question) ? path_in(question.network)
                                  : path_in(in_one_slot(question).network);
}

Routing make_routing(std::vector<Path> paths) {
  std::sort(paths.begin(), paths.end(), [](const Path& a, const Path& b) {
    return std::forward_as_tuple(b.value(), a.demand, a.links) <
           std::forward_as_tuple(a.value(), b.demand, b.links);
  });
  Routing routing{.upper = std::numeric_limits<double>::infinity()};
  for (Path& path : paths) {
    if (path.value() == 0) break;
    if (!routing.paths.empty() && routing.paths.back().links == path.links &&
        routing.paths.back().demand == path.demand) {
      routing.paths.back().count += path.count;
    } else {
      routing.paths.push_back(std::move(path));
    }
  }
  for (const Path& path : routing.paths) routing.capacity += path.value() * path.count;
  return routing;
}

void check_routing(const Network& network, const Snapshot& snapshot, const Routing& routing) {
  check(network, {}, snapshot, routing);
}

void check_routing_of(const Question& question, const Snapshot& snapshot, const Routing& routing) {
  if (is_in_one_slot(question)) return check(question.network, question.value, snapshot, routing);
  check(in_one_slot(question).network, question.value, snapshot, routing);
  check_memories(question, snapshot);
}

std::vector<Swap> swaps(const Routing& routing) {
  std::map<std::tuple<std::size_t, std::size_t, std::size_t>, int> counts;
  for (const Path& path : routing.paths) {
    for (std::size_t i = 1; i < path.links.size(); ++i) {
      counts[{path.nodes[i], path.links[i - 1], path.links[i]}] += path.count;
    }
  }
  std::vector<Swap> result;
  result.reserve(counts.size());
  for (const auto& [turn, count] : counts) {
    result.push_back({std::get<0>(turn), std::get<1>(turn), std::get<2>(turn), count});
  }
  return result;
}

}  // namespace entcap
