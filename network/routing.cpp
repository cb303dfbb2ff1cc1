#include "entcap/routing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <map>
#include <tuple>

#include "entcap/error.hpp"

namespace entcap {
namespace {

bool agree(double a, double b) {
  return std::abs(a - b) <= 1e-12 * std::max(a, b);
}

}  // namespace

Path make_path(const Network& network, std::vector<std::size_t> links, int count) {
  if (count < 1) throw InputError(fmt::format("a path cannot be used {} times", count));
  Path path{.nodes = {network.source()}, .links = std::move(links), .gain = 1, .count = count};
  for (const std::size_t index : path.links) {
    const std::size_t here = path.nodes.back();
    if (index >= network.links().size()) {
      throw InputError(fmt::format("a path uses link {}, which does not exist", index));
    }
    const Link& link = network.links()[index];
    if (link.from != here && link.to != here) {
      throw InputError(fmt::format("a path leaves '{}' by link {}, which does not end there",
                                   network.nodes()[here].id, index));
    }
    path.gain *= network.swap_gain(here);
    path.nodes.push_back(link.other(here));
  }
  if (path.nodes.back() != network.target()) {
    throw InputError(fmt::format("a path ends at '{}', not at the target",
                                 network.nodes()[path.nodes.back()].id));
  }
  return path;
}

Routing make_routing(std::vector<Path> paths) {
  std::sort(paths.begin(), paths.end(), [](const Path& a, const Path& b) {
    return std::tie(b.gain, a.links) < std::tie(a.gain, b.links);
  });
  Routing routing{.upper = std::numeric_limits<double>::infinity()};
  for (Path& path : paths) {
    if (path.gain == 0) break;
    if (!routing.paths.empty() && routing.paths.back().links == path.links) {
      routing.paths.back().count += path.count;
    } else {
      routing.paths.push_back(std::move(path));
    }
  }
  for (const Path& path : routing.paths) routing.capacity += path.gain * path.count;
  return routing;
}

void check_routing(const Network& network, const Snapshot& snapshot, const Routing& routing) {
  network.validate(snapshot);
  std::vector<std::int64_t> used(snapshot.size());
  double total = 0;
  for (const Path& path : routing.paths) {
    const Path rebuilt = make_path(network, path.links, path.count);
    if (rebuilt.nodes != path.nodes) throw InputError("a path's nodes do not match its links");
    if (!agree(rebuilt.gain, path.gain)) {
      throw InputError(fmt::format("a path's gain is {}, not {}", rebuilt.gain, path.gain));
    }
    for (const std::size_t link : path.links) used[link] += path.count;
    total += rebuilt.gain * path.count;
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
