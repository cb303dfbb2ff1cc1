#include "network/link_model.hpp"

#include "network/valuation.hpp"

namespace entcap {

double purified_fidelity(const Link& link) {
  if (link.purify == 0) return link.fidelity;
  double werner = werner_of(link.fidelity);
  for (int round = 0; round < link.purify; ++round) werner = Purified(werner, werner).werner;
  return std::min(1.0, fidelity_of(werner));
}

bool purifies(const Network& network) {
  return std::ranges::any_of(network.links(), [](const Link& link) { return link.purify > 0; });
}

bool ties_ages(const Question& question) {
  const auto ties = [&](const Link& link) {
    return link.purify > 0 || can_fill_memories(link, question.block.slots);
  };
  return has_ages(question.block) && std::ranges::any_of(question.network.links(), ties);
}

bool is_in_one_slot(const Question& question) {
  const auto is_plain = [](const Link& link) { return link.purify == 0 && !link.memories; };
  return question.block.slots == 1 && std::ranges::all_of(question.network.links(), is_plain);
}

}  // namespace entcap
