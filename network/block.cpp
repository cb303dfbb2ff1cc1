// A block of slots is one slot of a network with more links, or with more channels.
#include <cmath>

#include "entcap/question.hpp"
#include "network/valuation.hpp"

namespace entcap {

int ages_of(const Question& question) {
  const Block& block = question.block;
  return block.coherence && std::isfinite(*block.coherence) ? block.slots : 1;
}

Question in_one_slot(const Question& question) {
  const Block& block = question.block;
  if (block.slots == 1) return {question.network, question.value, {}, question.objective};
  Question result{{}, question.value, {}, question.objective};
  Network& network = result.network;
  network.set_name(question.network.name());
  for (const Node& node : question.network.nodes()) network.add_node(node);
  for (const Demand& demand : question.network.demands()) network.add_demand(demand);
  const int ages = ages_of(question);
  for (const Link& link : question.network.links()) {
    for (int age = 0; age < ages; ++age) {
      Link aged = link;
      if (ages == 1) aged.channels *= block.slots;
      if (age > 0) {
        aged.p *= std::exp(-age / block.lifetime.value_or(HUGE_VAL));
        aged.fidelity = fidelity_of(werner_of(link.fidelity) *
                                    std::exp(-age / block.coherence.value_or(HUGE_VAL)));
      }
      network.add_link(aged);
    }
  }
  return result;
}

}  // namespace entcap
