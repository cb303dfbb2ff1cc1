// A network built in code: its capacity, and the best routing with every channel up.
#include <entcap/capacity.hpp>
#include <entcap/route.hpp>
#include <iostream>

int main() {
  entcap::Network network;
  const auto alice = network.add_node("Alice");
  const auto repeater = network.add_node("repeater", 0.9);
  const auto bob = network.add_node("Bob");
  network.add_link({.from = alice, .to = repeater, .p = 0.5, .channels = 2});
  network.add_link({.from = repeater, .to = bob, .p = 0.4});
  network.add_link({.from = alice, .to = bob, .p = 0.1});
  network.set_terminals(alice, bob);

  // By hand: 0.1 + (1 - 0.5²) × 0.4 × 0.9 = 0.37.
  const entcap::CapacityResult result = entcap::capacity(network);
  if (!result.exact || !result.capacity) return 1;
  std::cout << "capacity " << *result.capacity << " ebits per time slot\n";

  for (const entcap::Path& path : entcap::route(network, network.full_snapshot()).paths) {
    std::cout << "gain " << path.gain << ':';
    for (const std::size_t node : path.nodes) std::cout << ' ' << network.nodes()[node].id;
    std::cout << '\n';
  }
}
