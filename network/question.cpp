#include "entcap/question.hpp"

#include <fmt/format.h>

#include <cmath>

#include "entcap/error.hpp"
#include "network/link_model.hpp"
#include "network/setting_table.hpp"
#include "network/valuation.hpp"

namespace entcap {
namespace {

/// Every bound rests on this, so it is tried on a grid of fidelities.
void check_rising(const std::function<double(double)>& function) {
  constexpr int steps = 3072;
  double last = 0;
  for (int step = 0; step <= steps; ++step) {
    const double fidelity = 0.25 + 0.75 * step / steps;
    const double value = function(fidelity);
    if (std::isnan(value) || value == HUGE_VAL) {
      throw InputError(
          fmt::format("the measure's function gives {} at fidelity {}", value, fidelity));
    }
    if (std::max(value, 0.0) < last * (1 - 1e-12)) {
      throw InputError(fmt::format(
          "the measure's function must not fall as the fidelity rises, but does at {}", fidelity));
    }
    last = std::max(value, last);
  }
}

void check_listed_pairs(const Question& question) {
  const Network& network = question.network;
  if (!lists_fidelities(question))
    throw InputError(
        "pairs are listed by their fidelities only with purification and a coherence time");
  if (question.pair_fidelities.size() != network.links().size()) {
    throw InputError(fmt::format("the snapshot lists the pairs of {} links, but the network has {}",
                                 question.pair_fidelities.size(), network.links().size()));
  }
  for (std::size_t index = 0; index < network.links().size(); ++index) {
    const Link& link = network.links()[index];
    const std::vector<double>& listed = question.pair_fidelities[index];
    const auto refuse = [&](const std::string& cause) {
      throw InputError(fmt::format("the snapshot gives link {} ({} - {}) {}", index,
                                   network.nodes()[link.from].id, network.nodes()[link.to].id,
                                   cause));
    };
    const int most = most_pairs_left(link, question.block.slots);
    if (std::ssize(listed) > most)
      refuse(fmt::format("{} pairs, but it holds 0 to {}", listed.size(), most));
    for (const double fidelity : listed) {
      if (!(fidelity >= fidelity_of(0) && fidelity <= 1))
        refuse(fmt::format("a pair of fidelity {}, which is not between 0.25 and 1", fidelity));
    }
    if (!std::ranges::is_sorted(listed, std::greater()))
      refuse("pairs that are not listed best first");
  }
}

}  // namespace

void Question::validate() const {
  network.validate();
  check_keys_of(value);
  check_keys_of(block);
  if (block.lifetime_seconds || block.coherence_seconds || block.has_auto_slot_time)
    throw InputError("the block has a time in seconds, or an automatic one: call resolve_times()");
  if ((value.measure == Measure::custom) != static_cast<bool>(value.function)) {
    throw InputError("a function of the fidelity goes with the measure custom, and with no other");
  }
  if (value.function) check_rising(value.function);
  if ((block.lifetime || block.coherence) && block.slots > max_decaying_slots) {
    throw InputError(fmt::format(
        "a block with a lifetime or a coherence time has {} slots at most, but this one has {}",
        max_decaying_slots, block.slots));
  }
  constexpr std::size_t most_counts = 2'000'000;
  if (has_ages(block) && network.links().size() * block.slots > most_counts) {
    throw InputError(
        fmt::format("with a coherence time, links × slots must not exceed {}", most_counts));
  }
  for (const Link& link : network.links()) {
    if (link.channels > max_channels / block.slots) {
      throw InputError(fmt::format("channels × slots must not exceed {}, but is {} × {}",
                                   max_channels, link.channels, block.slots));
    }
  }
  if (!pair_fidelities.empty()) check_listed_pairs(*this);
}

}  // namespace entcap
