#include "entcap/question.hpp"

#include <fmt/format.h>

#include <cmath>

#include "entcap/error.hpp"
#include "network/setting_table.hpp"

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

}  // namespace

void Question::validate() const {
  network.validate();
  check_keys_of(value);
  check_keys_of(block);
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
  if (ages_of(*this) > 1 && network.links().size() * ages_of(*this) > most_counts) {
    throw InputError(
        fmt::format("with a coherence time, links × slots must not exceed {}", most_counts));
  }
  for (const Link& link : network.links()) {
    if (link.channels > max_channels / block.slots) {
      throw InputError(fmt::format("channels × slots must not exceed {}, but is {} × {}",
                                   max_channels, link.channels, block.slots));
    }
  }
}

}  // namespace entcap
