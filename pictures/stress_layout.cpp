// Stress minimisation by stochastic gradient descent (Zheng, Pawar and Goodman, 2019): each step
// moves two nodes toward their hop distance, by a share that shrinks from pass to pass.
#include <algorithm>
#include <cmath>

#include "pictures/layout.hpp"
#include "support/random.hpp"

namespace entcap::pictures {
namespace {

struct Spring {
  std::size_t a;
  std::size_t b;
  double length;
};

/// Separate parts of the network count as one hop farther than the farthest node in reach.
std::vector<double> hops_from(std::size_t start,
                              const std::vector<std::vector<std::size_t>>& neighbours) {
  std::vector<double> hops(neighbours.size(), -1);
  std::vector<std::size_t> queue{start};
  hops[start] = 0;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    for (const std::size_t neighbour : neighbours[queue[next]]) {
      if (hops[neighbour] >= 0) continue;
      hops[neighbour] = hops[queue[next]] + 1;
      queue.push_back(neighbour);
    }
  }
  std::replace(hops.begin(), hops.end(), -1.0, hops[queue.back()] + 1);
  return hops;
}

/// All pairs in a small network. In a large one, the links, and each node with some landmarks.
std::vector<Spring> make_springs(const Network& network) {
  const std::size_t count = network.nodes().size();
  std::vector<std::vector<std::size_t>> neighbours(count);
  std::vector<Spring> springs;
  for (const Link& link : network.links()) {
    neighbours[link.from].push_back(link.to);
    neighbours[link.to].push_back(link.from);
    springs.push_back({link.from, link.to, 1});
  }
  const std::size_t landmarks = std::min(count, std::max<std::size_t>(8, 250'000 / (count + 1)));
  for (std::size_t index = 0; index < landmarks; ++index) {
    const std::size_t landmark = index * count / landmarks;
    const auto hops = hops_from(landmark, neighbours);
    for (std::size_t node = 0; node < count; ++node) {
      if (node != landmark) springs.push_back({landmark, node, hops[node]});
    }
  }
  return springs;
}

}  // namespace

Layout stress_layout(const Network& network) {
  std::vector<Spring> springs = make_springs(network);
  Random random(1, 0);
  std::vector<Position> positions(network.nodes().size());
  for (Position& position : positions) position = {random.uniform(), random.uniform()};
  double longest = 1;
  for (const Spring& spring : springs) longest = std::max(longest, spring.length);

  constexpr int passes = 30;
  for (int pass = 0; pass < passes; ++pass) {
    const double step =
        longest * longest * std::pow(0.02 / (longest * longest), pass / (passes - 1.0));
    for (std::size_t left = springs.size(); left > 0; --left) {
      std::swap(springs[left - 1], springs[random.bits() % left]);
      const Spring& spring = springs[left - 1];
      const Position apart = positions[spring.a] - positions[spring.b];
      const double distance = std::max(std::sqrt(std::norm(apart)), 1e-9);
      const double share = std::min(1.0, step / (spring.length * spring.length));
      const Position move = apart * (share * (distance - spring.length) / (2 * distance));
      positions[spring.a] -= move;
      positions[spring.b] += move;
    }
  }
  return positions;
}

}  // namespace entcap::pictures
