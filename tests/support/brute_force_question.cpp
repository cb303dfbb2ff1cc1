#include "tests/support/brute_force_question.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "tests/support/brute_force.hpp"

namespace entcap::test {
namespace {

double entropy(const std::vector<double>& chances) {
  double bits = 0;
  for (const double chance : chances)
    bits -= chance > 0 ? chance * std::log(chance) / std::log(2) : 0;
  return bits;
}

double measure_of(const PathValue& value, double fidelity) {
  const double other = (1 - fidelity) / 3;
  switch (value.measure) {
    case Measure::pairs:
      return 1;
    case Measure::bb84:
      return 1 - 2 * entropy({2 * other, 1 - 2 * other});
    case Measure::negativity:
      return fidelity - 0.5;
    case Measure::custom:
      return value.function(fidelity);
    default:
      return 1 - entropy({fidelity, other, other, other});
  }
}

class BruteForce {
 public:
  explicit BruteForce(const Question& question) : question_(question), network_(question.network) {
    for (const Demand& demand : network_.demands()) {
      std::vector<std::size_t> nodes{demand.source};
      walk(demand, nodes, {}, 1, 1);
    }
  }

  double best(Snapshot& snapshot) {
    if (const auto known = memory_.find(snapshot); known != memory_.end()) return known->second;
    double most = 0;
    for (const auto& [links, value] : paths_) {
      if (std::any_of(links.begin(), links.end(),
                      [&](std::size_t link) { return snapshot[link] == 0; }))
        continue;
      for (const std::size_t link : links) --snapshot[link];
      most = std::max(most, value + best(snapshot));
      for (const std::size_t link : links) ++snapshot[link];
    }
    return memory_[snapshot] = most;
  }

 private:
  void walk(const Demand& demand, std::vector<std::size_t>& nodes,
            const std::vector<std::size_t>& links, double gain, double werner) {
    const std::size_t here = nodes.back();
    if (here == demand.target) {
      const PathValue& value = question_.value;
      const double fidelity = 0.25 + 0.75 * werner;
      const double worth = demand.weight * gain * measure_of(value, fidelity);
      if (worth > 0 &&
          fidelity + 1e-12 >= demand.min_fidelity.value_or(value.min_fidelity.value_or(0)) &&
          static_cast<int>(links.size()) <=
              demand.max_hops.value_or(value.max_hops.value_or(1000))) {
        paths_.emplace_back(links, worth);
      }
      return;
    }
    if (here != demand.source) {
      gain *= network_.nodes()[here].q.value_or(0);
      werner *= network_.nodes()[here].swap_quality;
    }
    for (std::size_t i = 0; i < network_.links().size(); ++i) {
      const Link& link = network_.links()[i];
      if ((link.from != here && link.to != here) ||
          std::count(nodes.begin(), nodes.end(), link.other(here)) > 0)
        continue;
      std::vector<std::size_t> longer = links;
      longer.push_back(i);
      nodes.push_back(link.other(here));
      walk(demand, nodes, longer, gain, werner * (link.fidelity - 0.25) / 0.75);
      nodes.pop_back();
    }
  }

  const Question& question_;
  const Network& network_;
  std::vector<std::pair<std::vector<std::size_t>, double>> paths_;
  std::map<Snapshot, double> memory_;
};

}  // namespace

double brute_force_snapshot_of(const Question& question, const Snapshot& snapshot) {
  Snapshot left = snapshot;
  return BruteForce(question).best(left);
}

double brute_force_total(const Question& question) {
  const Block& block = question.block;
  Question aged{{}, question.value};
  for (const Node& node : question.network.nodes()) aged.network.add_node(node);
  for (const Demand& demand : question.network.demands()) aged.network.add_demand(demand);
  for (int age = 0; age < block.slots; ++age) {
    for (Link link : question.network.links()) {
      if (block.lifetime) link.p *= std::exp(-age / *block.lifetime);
      if (block.coherence)
        link.fidelity = 0.25 + (link.fidelity - 0.25) * std::exp(-age / *block.coherence);
      aged.network.add_link(link);
    }
  }
  BruteForce solver(aged);
  double mean = 0;
  for_each_snapshot(aged.network, [&](Snapshot snapshot, double chance) {
    mean += chance * solver.best(snapshot);
  });
  return mean / block.slots;
}

Question random_question(std::mt19937_64& random, const Shape& shape, int demands) {
  Question question{random_network(random, shape)};
  Network& network = question.network;
  const auto between = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  const auto one_in = [&](unsigned count) { return random() % count == 0; };
  for (std::size_t link = 0; link < network.links().size(); ++link) {
    network.set_fidelity(link, one_in(4) ? 1 : one_in(3) ? 0.98 : between(0.9, 1));
  }
  for (std::size_t node = 0; node < network.nodes().size(); ++node) {
    if (!network.nodes()[node].q) network.set_q(node, between(0.5, 1));
    if (one_in(3)) network.set_swap_quality(node, between(0.93, 1));
  }
  network.clear_demands();
  while (static_cast<int>(network.demands().size()) < demands) {
    Demand demand{random() % network.nodes().size(), random() % network.nodes().size()};
    if (one_in(2)) demand.weight = between(0.2, 3);
    if (one_in(6)) demand.max_hops = static_cast<int>(1 + random() % 4);
    if (one_in(6)) demand.min_fidelity = between(0.8, 0.97);
    const auto same = [&](const Demand& other) {
      return std::minmax(other.source, other.target) == std::minmax(demand.source, demand.target);
    };
    if (demand.source != demand.target &&
        std::none_of(network.demands().begin(), network.demands().end(), same)) {
      network.add_demand(demand);
    }
  }
  question.value.measure = static_cast<Measure>(random() % 6);
  if (question.value.measure == Measure::custom) {
    // Neither convex nor concave, with jumps, and above 1.
    question.value.function = [step = between(0.01, 0.05)](double fidelity) {
      return 40 * std::floor((fidelity - 0.8) / step) * step + fidelity;
    };
  }
  if (one_in(4)) question.value.max_hops = static_cast<int>(2 + random() % 3);
  if (one_in(4)) question.value.min_fidelity = between(0.8, 0.95);
  return question;
}

Question reweighted(Question question, const std::vector<double>& weights) {
  const std::vector<Demand> demands = question.network.demands();
  question.network.clear_demands();
  for (Demand demand : demands) {
    demand.weight = weights[question.network.demands().size()];
    question.network.add_demand(demand);
  }
  question.objective = Objective::total;
  return question;
}

}  // namespace entcap::test
