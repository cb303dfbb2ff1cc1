// A block of slots is one slot of a network with more links, or with more channels.
#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "entcap/error.hpp"
#include "entcap/mention.hpp"
#include "entcap/question.hpp"
#include "network/aged_pairs.hpp"
#include "network/link_model.hpp"
#include "network/valuation.hpp"

namespace entcap {
namespace {

/// So many pairs of this fidelity at most. A link needs a channel, so one that can hold no pair
/// purifies its only one away.
Link holding(Link link, int pairs, double fidelity) {
  link.channels = std::max(1, pairs);
  link.purify = pairs == 0 ? 1 : 0;
  link.memories.reset();
  link.fidelity = fidelity;
  if (pairs == 0) link.p = 0;
  return link;
}

void add_listed_pairs(const Question& question, Network& network) {
  const std::vector<std::vector<double>> listed = listed_fidelities(question);
  const auto places = static_cast<std::size_t>(ages_of(question));
  for (std::size_t index = 0; index < listed.size(); ++index) {
    const Link& link = question.network.links()[index];
    for (std::size_t place = 0; place < places; ++place) {
      const bool held = place < listed[index].size();
      network.add_link(holding(link, held ? 1 : 0, held ? listed[index][place] : link.fidelity));
    }
  }
}

void add_ages(const Link& link, const Block& block, Network& network) {
  Link aged = holding(link, most_pairs_left(link, 1), link.fidelity);
  for (int age = 0; age < block.slots; ++age) {
    if (age > 0) {
      aged.p = link.p * std::exp(-age / block.lifetime.value_or(HUGE_VAL));
      aged.fidelity = fidelity_of(werner_of(link.fidelity) *
                                  std::exp(-age / block.coherence.value_or(HUGE_VAL)));
    }
    network.add_link(aged);
  }
}

}  // namespace

bool lists_fidelities(const Question& question) {
  return has_ages(question.block) && purifies(question.network);
}

int ages_of(const Question& question) {
  if (!lists_fidelities(question)) return has_ages(question.block) ? question.block.slots : 1;
  int most = 1;
  for (const std::vector<double>& listed : question.pair_fidelities)
    most = std::max(most, static_cast<int>(listed.size()));
  for (const Link& link : question.network.links()) {
    if (question.pair_fidelities.empty())
      most = std::max(most, most_pairs_left(link, question.block.slots));
  }
  return most;
}

Question in_one_slot(const Question& question) {
  const Block& block = question.block;
  if (is_in_one_slot(question)) return {question.network, question.value, {}, question.objective};
  Question result{{}, question.value, {}, question.objective};
  Network& network = result.network;
  network.set_name(question.network.name());
  for (const Node& node : question.network.nodes()) network.add_node(node);
  for (const Demand& demand : question.network.demands()) network.add_demand(demand);
  if (lists_fidelities(question)) {
    add_listed_pairs(question, network);
    return result;
  }
  for (const Link& link : question.network.links()) {
    if (has_ages(block)) {
      add_ages(link, block, network);
    } else {
      network.add_link(holding(link, most_pairs_left(link, block.slots), purified_fidelity(link)));
    }
  }
  return result;
}

Snapshot full_snapshot_of(const Question& question) {
  if (!has_ages(question.block) || lists_fidelities(question))
    return in_one_slot(question).network.full_snapshot();
  Snapshot snapshot;
  for (const Link& link : question.network.links()) {
    int room = most_pairs_left(link, question.block.slots);
    for (int age = 0; age < question.block.slots; ++age)
      room -= snapshot.emplace_back(std::min(room, link.channels));
  }
  return snapshot;
}

void require_counts(const Question& question, std::string_view task) {
  if (!lists_fidelities(question)) return;
  throw InputError(
      fmt::format("{} cannot take {} together with {}, since each snapshot then has fidelities of "
                  "its own. One snapshot at a time can be routed and exported",
                  task, mention("purify"), mention("coherence")));
}

void check_memories(const Question& question, const Snapshot& snapshot) {
  const auto ages = static_cast<std::ptrdiff_t>(ages_of(question));
  const Network& network = question.network;
  auto first = snapshot.begin();
  for (std::size_t index = 0; ages > 1 && index < network.links().size(); ++index, first += ages) {
    const Link& link = network.links()[index];
    const int pairs = std::accumulate(first, first + ages, 0);
    if (pairs <= link.memories.value_or(pairs)) continue;
    throw InputError(fmt::format(
        "the snapshot puts {} pairs on link {} ({} - {}), whose memories hold {}", pairs, index,
        network.nodes()[link.from].id, network.nodes()[link.to].id, link.memories.value_or(0)));
  }
}

}  // namespace entcap
