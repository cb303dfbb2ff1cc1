#include "solvers/local_policy.hpp"

#include <algorithm>
#include <map>
#include <random>
#include <tuple>

#include "tests/support/brute_force.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_networks.hpp"

namespace entcap::test {
namespace {

std::vector<std::size_t> hops_from(const Network& network, std::size_t start) {
  std::vector<std::size_t> hops(network.nodes().size(), network.nodes().size());
  hops[start] = 0;
  for (std::size_t pass = 0; pass < hops.size(); ++pass) {
    for (const Link& link : network.links()) {
      hops[link.from] = std::min(hops[link.from], hops[link.to] + 1);
      hops[link.to] = std::min(hops[link.to], hops[link.from] + 1);
    }
  }
  return hops;
}

/// The rule of docs/policies.md, carried out one pair at a time.
double local_pair_by_pair(const Network& network, const Snapshot& snapshot) {
  std::vector<Link> pairs;
  for (std::size_t i = 0; i < snapshot.size(); ++i) {
    pairs.insert(pairs.end(), snapshot[i], network.links()[i]);
  }
  const auto to_source = hops_from(network, network.source());
  const auto to_target = hops_from(network, network.target());
  const auto pairs_at = [&](std::size_t node) {
    std::vector<std::size_t> held;
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      if (pairs[i].from == node || pairs[i].to == node) held.push_back(i);
    }
    return held;
  };

  std::map<std::pair<std::size_t, std::size_t>, std::size_t> joined;
  for (std::size_t node = 0; node < network.nodes().size(); ++node) {
    if (node == network.source() || node == network.target()) continue;
    auto held = pairs_at(node);
    const auto end_of = [&](std::size_t pair) { return pairs[pair].other(node); };
    const auto nearest = [&](const auto& near, const auto& far, std::size_t barred) {
      const auto rank = [&](std::size_t pair) {
        const std::size_t end = end_of(pair);
        return std::tuple(end == barred, near[end], -static_cast<int>(far[end]),
                          -network.swap_gain(end), network.nodes()[end].id, pair);
      };
      return *std::min_element(held.begin(), held.end(),
                               [&](auto a, auto b) { return rank(a) < rank(b); });
    };
    while (!held.empty()) {
      std::size_t in = nearest(to_source, to_target, node);
      std::size_t out = nearest(to_target, to_source, node);
      if (end_of(in) == end_of(out)) {
        const std::size_t second_in = nearest(to_source, to_target, end_of(in));
        const std::size_t second_out = nearest(to_target, to_source, end_of(in));
        if (end_of(second_in) == end_of(in)) break;
        if (to_source[end_of(second_in)] + to_target[end_of(out)] <
            to_source[end_of(in)] + to_target[end_of(second_out)]) {
          in = second_in;
        } else {
          out = second_out;
        }
      }
      joined[{node, in}] = out;
      joined[{node, out}] = in;
      std::erase(held, in);
      std::erase(held, out);
    }
  }

  double total = 0;
  for (std::size_t pair : pairs_at(network.source())) {
    double gain = 1;
    std::size_t node = pairs[pair].other(network.source());
    while (joined.contains({node, pair})) {
      gain *= network.swap_gain(node);
      pair = joined.at({node, pair});
      node = pairs[pair].other(node);
    }
    if (node == network.target()) total += gain;
  }
  return total;
}

/// The same network and snapshot, with nodes, links and the ends of links in the opposite order.
Network reversed(const Network& network) {
  Network result;
  const std::size_t last = network.nodes().size() - 1;
  for (std::size_t node = 0; node <= last; ++node) result.add_node(network.nodes()[last - node]);
  for (auto link = network.links().rbegin(); link != network.links().rend(); ++link) {
    result.add_link({last - link->to, last - link->from, link->p, link->channels});
  }
  result.set_terminals(last - network.source(), last - network.target());
  return result;
}

/// The policy on a network of its own.
class Local {
 public:
  explicit Local(const Network& network) : question_{network}, policy_(question_, Deadline()) {}

  double value(const Snapshot& snapshot) { return policy_.settled_value(snapshot).lower; }
  std::vector<Path> paths(const Snapshot& snapshot) { return policy_.routing(snapshot, 0).paths; }

 private:
  Question question_;
  LocalPolicy policy_;
};

TEST_CASE("local follows its rule, whatever the order of the file") {
  std::mt19937_64 random(11);
  for (int trial = 0; trial < 300; ++trial) {
    const Network network =
        random_network(random, {.nodes = 4 + trial % 8, .links = 12 + trial % 11, .channels = 5});
    Local policy(network);
    Local mirror(reversed(network));
    for (int draw = 0; draw < 3; ++draw) {
      const Snapshot snapshot = random_snapshot(random, network, 0.7);
      const double value = policy.value(snapshot);
      REQUIRE_THAT(value, near(local_pair_by_pair(network, snapshot)));
      REQUIRE_THAT(mirror.value({snapshot.rbegin(), snapshot.rend()}), near(value));
      const Routing routing = make_routing(policy.paths(snapshot));
      REQUIRE_NOTHROW(check_routing(network, snapshot, routing));
      REQUIRE_THAT(routing.capacity, near(value));
    }
  }
}

TEST_CASE("local never beats the optimum, and sometimes falls short") {
  std::mt19937_64 random(12);
  int short_of_it = 0;
  for (int trial = 0; trial < 500; ++trial) {
    const Network network = random_network(random);
    const Snapshot snapshot = random_snapshot(random, network);
    const double value = Local(network).value(snapshot);
    const double optimum = brute_force_snapshot(network, snapshot);
    REQUIRE(value <= optimum * (1 + 1e-12));
    short_of_it += value < 0.999 * optimum ? 1 : 0;
  }
  CHECK(short_of_it > 0);
}

TEST_CASE("local carries a chain's bottleneck as one path") {
  Network network;
  const auto s = network.add_node("s");
  const auto r = network.add_node("r", 0.5);
  const auto t = network.add_node("t");
  network.add_node("unlinked, and without a q");
  network.add_link({.from = s, .to = r, .channels = max_channels});
  network.add_link({.from = t, .to = r, .channels = max_channels});
  network.set_terminals(s, t);
  Local policy(network);
  CHECK(policy.paths({max_channels, 1000}) == std::vector{make_path(network, {0, 1}, 1000)});
  CHECK(policy.value({max_channels, 1000}) == 500);
  CHECK(policy.value({0, 1000}) == 0);
}

}  // namespace
}  // namespace entcap::test
