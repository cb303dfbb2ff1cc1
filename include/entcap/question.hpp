// All that a capacity depends on: the network with its demands, what a path is worth, and the time
// slots for which pairs are kept.
//
//   const entcap::Question question{network, {.measure = entcap::Measure::bb84}};
//   const entcap::CapacityResult key_rate = entcap::capacity_of(question);
//
// A function that takes a Network asks the plain question: the count of pairs, slot by slot.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "entcap/network.hpp"

namespace entcap {

/// What one delivered pair of fidelity F is worth, or 0 where the formula is negative.
enum class Measure {
  pairs,       ///< 1.
  bb84,        ///< The asymptotic secret-key fraction of BB84, with no sifting factor.
  hashing,     ///< The hashing bound on distillable entanglement.
  six_state,   ///< The same number, as the secret-key fraction of the six-state protocol.
  negativity,  ///< F - 1/2.
  custom,      ///< PathValue::function.
};

/// A path is worth its demand's weight × its gain × the measure of its fidelity.
struct PathValue {
  Measure measure = Measure::pairs;
  /// Other paths are worth 0. A demand's own limits outrank these.
  std::optional<double> min_fidelity;
  std::optional<int> max_hops;
  /// For Measure::custom: any function of the fidelity that never falls as that rises. It is called
  /// from several threads at once.
  std::function<double(double fidelity)> function;
};

/// Links try for `slots` slots and keep their pairs. Then all swaps happen at once, and the
/// memories are cleared. The times are in slots, and are those of a pair, not of one memory.
struct Block {
  int slots = 1;
  /// A pair of age a is still there with probability exp(-a / lifetime).
  std::optional<double> lifetime;
  /// A pair of age a has its Werner parameter multiplied by exp(-a / coherence).
  std::optional<double> coherence;
  /// The seconds of one slot. It lets the outputs also give rates per second.
  std::optional<double> slot_time;

  /// These stand in place of the three above, until resolve_times() has worked those out.
  std::optional<double> lifetime_seconds;
  std::optional<double> coherence_seconds;
  /// A slot is then as long as light needs for the longest link.
  bool has_auto_slot_time = false;
};

/// The block with its times in slots, as a valid question needs it. Throws InputError for a time in
/// seconds without a slot time, and for an automatic slot time if no link has a length. `warn`
/// hears of a slot that is too short for light, and of slots that were probably meant as seconds.
Block resolve_times(Block block, const Network& network,
                    const std::function<void(const std::string&)>& warn = {});

/// The most slots of a block with a lifetime or a coherence time.
inline constexpr int max_decaying_slots = 10'000;

/// What is made as large as possible when there are several demands.
enum class Objective {
  total,  ///< The mean of the sum of weight × rate.
  fair,   ///< The r such that, in the long run, every demand gets at least r × its weight.
};

struct Question {
  Network network;
  PathValue value;
  Block block;
  Objective objective = Objective::total;
  /// For one snapshot of a question that lists_fidelities(): by link, the fidelity of each pair
  /// that is left, the best first. If it is empty, every try and every join has worked.
  std::vector<std::vector<double>> pair_fidelities;

  /// Throws InputError unless the network is valid and the other members are in range.
  void validate() const;
};

/// Whether links purify pairs that have aged. A pair's fidelity is then no matter of one age, so
/// Question::pair_fidelities says what a link holds, and a snapshot has a 1 for each of those.
bool lists_fidelities(const Question& question);

/// The counts that a snapshot has for each link: one for each age if pairs lose fidelity as they
/// wait, and else one for all of them. With A ages, count A × link + age is for that link and age.
int ages_of(const Question& question);

/// The question as one snapshot sees it: a link for each count, and a block of one slot. Snapshots,
/// and the links of paths, refer to this network. It is for routing: where ages share a count, its
/// p knows of no lifetime, memories or purification.
Question in_one_slot(const Question& question);

/// The snapshot of that network in which every try and every join has worked.
Snapshot full_snapshot_of(const Question& question);

/// The names that the program and its files use, such as "six-state".
std::string_view name_of(Measure measure);
std::string_view name_of(Objective objective);

}  // namespace entcap
