#include "tests/support/brute_force_hardware.hpp"

#include <algorithm>
#include <cmath>

#include "tests/support/brute_force_question.hpp"

namespace entcap::test {
namespace {

using Lists = std::map<std::vector<double>, double>;

/// Visits every subset of things that are each in it with their own chance.
template <class Visit>
void for_each_subset(const std::vector<double>& chances, const Visit& visit) {
  for (unsigned mask = 0; mask < 1U << chances.size(); ++mask) {
    double chance = 1;
    std::vector<std::size_t> members;
    for (std::size_t i = 0; i < chances.size(); ++i) {
      const bool is_in = (mask >> i & 1) != 0;
      chance *= is_in ? chances[i] : 1 - chances[i];
      if (is_in) members.push_back(i);
    }
    if (chance > 0) visit(members, chance);
  }
}

/// In fidelities, as Bennett et al. give it.
Lists after_round(const Lists& before) {
  Lists after;
  for (const auto& [pairs, chance] : before) {
    std::vector<double> chances;
    std::vector<double> results;
    for (std::size_t i = 0; i + 1 < pairs.size(); i += 2) {
      const double a = pairs[i];
      const double b = pairs[i + 1];
      chances.push_back(a * b + a * (1 - b) / 3 + b * (1 - a) / 3 + 5 * (1 - a) * (1 - b) / 9);
      results.push_back((a * b + (1 - a) * (1 - b) / 9) / chances.back());
    }
    for_each_subset(chances,
                    [&, chance = chance](const std::vector<std::size_t>& working, double share) {
                      std::vector<double> left;
                      left.reserve(working.size());
                      for (const std::size_t i : working) left.push_back(results[i]);
                      std::ranges::sort(left, std::greater());
                      after[left] += chance * share;
                    });
  }
  return after;
}

double mean_over(const Question& question, const std::vector<Lists>& lists, std::size_t next,
                 const Network& so_far) {
  if (next == lists.size())
    return brute_force_snapshot_of({so_far, question.value}, Snapshot(so_far.links().size(), 1));
  const Link& link = question.network.links()[next];
  double mean = 0;
  for (const auto& [pairs, chance] : lists[next]) {
    Network more = so_far;
    for (const double fidelity : pairs)
      more.add_link(
          {.from = link.from, .to = link.to, .fidelity = std::clamp(fidelity, 0.25, 1.0)});
    mean += chance * mean_over(question, lists, next + 1, more);
  }
  return mean;
}

}  // namespace

Lists brute_force_link(const Link& link, const Block& block) {
  Lists lists;
  const std::vector<double> tries(static_cast<std::size_t>(link.channels) * block.slots, link.p);
  for_each_subset(tries, [&](std::vector<std::size_t> made, double chance) {
    made.resize(std::min<std::size_t>(made.size(), link.memories.value_or(max_channels)));
    std::vector<double> survivals;
    std::vector<double> fidelities;
    for (const std::size_t attempt : made) {
      const double age = std::floor(static_cast<double>(attempt) / link.channels);
      survivals.push_back(std::exp(-age / block.lifetime.value_or(HUGE_VAL)));
      fidelities.push_back(0.25 + (link.fidelity - 0.25) *
                                      std::exp(-age / block.coherence.value_or(HUGE_VAL)));
    }
    for_each_subset(survivals, [&](const std::vector<std::size_t>& alive, double share) {
      std::vector<double> left;
      left.reserve(alive.size());
      for (const std::size_t i : alive) left.push_back(fidelities[i]);
      lists[left] += chance * share;
    });
  });
  for (int round = 0; round < link.purify; ++round) lists = after_round(lists);
  return lists;
}

double brute_force_hardware(const Question& question) {
  std::vector<Lists> lists;
  for (const Link& link : question.network.links())
    lists.push_back(brute_force_link(link, question.block));
  Network bare;
  for (const Node& node : question.network.nodes()) bare.add_node(node);
  for (const Demand& demand : question.network.demands()) bare.add_demand(demand);
  return mean_over(question, lists, 0, bare) / question.block.slots;
}

}  // namespace entcap::test
