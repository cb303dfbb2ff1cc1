#include "tests/support/brute_force.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <vector>

namespace entcap::test {
namespace {

class BruteForce {
 public:
  BruteForce(const Network& network, const Snapshot& largest)
      : network_(network), largest_(largest), visited_(network.nodes().size()) {
    list_paths(network.source(), 1);
  }

  /// The best routing is empty, or some path and the best routing of what that path leaves.
  double best(Snapshot snapshot) {
    const auto known = memory_.find(snapshot);
    if (known != memory_.end()) return known->second;
    double value = 0;
    for (const auto& [links, gain] : paths_) {
      if (std::any_of(links.begin(), links.end(), [&](auto i) { return snapshot[i] == 0; })) {
        continue;
      }
      for (const std::size_t i : links) --snapshot[i];
      value = std::max(value, gain + best(snapshot));
      for (const std::size_t i : links) ++snapshot[i];
    }
    return memory_[snapshot] = value;
  }

 private:
  void list_paths(std::size_t node, double gain) {
    if (node == network_.target()) {
      paths_.emplace_back(trail_, gain);
      return;
    }
    if (node != network_.source()) gain *= network_.nodes()[node].q.value();
    visited_[node] = true;
    for (std::size_t i = 0; i < largest_.size(); ++i) {
      const Link& link = network_.links()[i];
      if (largest_[i] == 0 || (link.from != node && link.to != node)) continue;
      if (visited_[link.other(node)]) continue;
      trail_.push_back(i);
      list_paths(link.other(node), gain);
      trail_.pop_back();
    }
    visited_[node] = false;
  }

  const Network& network_;
  Snapshot largest_;
  std::vector<bool> visited_;
  std::vector<std::size_t> trail_;
  std::vector<std::pair<std::vector<std::size_t>, double>> paths_;
  std::map<Snapshot, double> memory_;
};

void visit_from(const Network& network, Snapshot& snapshot, double probability,
                const std::function<void(const Snapshot&, double)>& visit) {
  if (probability == 0) return;
  if (snapshot.size() == network.links().size()) return visit(snapshot, probability);
  const Link& link = network.links()[snapshot.size()];
  double ways = 1;
  for (int k = 0; k <= link.channels; ++k) {
    const double chance = ways * std::pow(link.p, k) * std::pow(1 - link.p, link.channels - k);
    snapshot.push_back(k);
    visit_from(network, snapshot, probability * chance, visit);
    snapshot.pop_back();
    ways = ways * (link.channels - k) / (k + 1);
  }
}

}  // namespace

double brute_force_snapshot(const Network& network, const Snapshot& snapshot) {
  return BruteForce(network, snapshot).best(snapshot);
}

void for_each_snapshot(const Network& network,
                       const std::function<void(const Snapshot&, double)>& visit) {
  Snapshot snapshot;
  visit_from(network, snapshot, 1, visit);
}

double brute_force_capacity(const Network& network) {
  BruteForce solver(network, network.full_snapshot());
  long double sum = 0;
  for_each_snapshot(network, [&](const Snapshot& snapshot, double probability) {
    sum += probability * solver.best(snapshot);
  });
  return static_cast<double>(sum);
}

}  // namespace entcap::test
