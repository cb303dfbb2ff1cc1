// The most that two users could get in a time slot, under three sets of assumptions.
//
//   const entcap::Ceilings found = entcap::ceilings_of(question);
//   if (found.direct.value && found.result.lower > *found.direct.value) use(found);
//
// Below, η is a fibre's transmissivity and B(η) = -log2(1 - η). A ceiling bounds the demand's rate,
// without its weight.
#pragma once

#include <optional>
#include <string>

#include "entcap/capacity.hpp"

namespace entcap {

struct Ceiling {
  /// Empty where it is not defined, as for several demands. Fibres that lose nothing can make it
  /// infinite.
  std::optional<double> value;
  /// If not, the value only lies above the ceiling, and so bounds the rate all the same.
  bool exact = true;
  /// Why the value is empty, infinite or not exact.
  std::string note;

  bool operator==(const Ceiling&) const = default;
};

/// Over one route with no repeater, in ebits or secret bits (Pirandola, Laurenza, Ottaviani and
/// Banchi): the best route's least channels × B(its product of η). Every link must have an η, and
/// a p that its fibre allows.
Ceiling direct_ceiling(const Network& network);

/// By any protocol, in ebits or secret bits (Pirandola): the least cut of channels × B(η), or of
/// channels × B(√η) for a link that is heralded in its middle. It asks the same of the links.
Ceiling network_ceiling(const Network& network);

/// Beyond so many nodes that the users can reach, memory_ceiling() merges the farthest into one.
inline constexpr int max_memory_ceiling_nodes = 250;

/// With these links and swaps, and perfect memories, in pairs (Dai, Peng and Win). A link gives
/// channels × p pairs in a slot, and keeps them all. Of the options, it takes the time limit (8
/// seconds unless set, or 2 if it merges nodes), the clock and the interrupt.
Ceiling memory_ceiling(const Network& network, const CapacityOptions& options = {});

/// The capacity of a question with one demand, over that demand's rate: its weight, or under
/// Objective::fair the inverse.
double capacity_per_rate(const Question& question);

struct Ceilings {
  Ceiling direct;
  Ceiling memory;
  Ceiling network;
  /// The capacity that stands beside them.
  CapacityResult result;

  bool operator==(const Ceilings&) const = default;
};

/// All three, and the capacity. The memory ceiling goes first, and gets half of a time limit that
/// is set. With no method and no limit set, the capacity gets half a second, and more only
/// if that gives no value. Throws InputError for several demands.
Ceilings ceilings_of(const Question& question, const CapacityOptions& options = {});

}  // namespace entcap
