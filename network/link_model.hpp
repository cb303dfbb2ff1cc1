// What a link's memories and its purification make of the pairs that it generates.
#pragma once

#include <algorithm>
#include <cmath>

#include "entcap/question.hpp"

namespace entcap {

/// Two Werner pairs that are joined into one, with perfect gates (Bennett et al.). Both figures
/// rise with either pair's parameter.
struct Purified {
  Purified(double first, double second)
      : chance((1 + first * second) / 2),
        werner((first + second + 4 * first * second) / (6 * chance)) {}

  double chance;
  double werner;
};

/// Of fresh pairs, after the link's rounds.
double purified_fidelity(const Link& link);

/// Whether the link can make more pairs in so many slots than it can keep.
inline bool can_fill_memories(const Link& link, int slots) {
  return link.memories && *link.memories < link.channels * slots;
}

/// The most pairs that the link can have left at the end of a block.
inline int most_pairs_left(const Link& link, int slots) {
  return std::min(link.channels * slots, link.memories.value_or(max_channels)) >> link.purify;
}

/// Whether pairs lose fidelity as they wait.
inline bool has_ages(const Block& block) {
  return block.slots > 1 && block.coherence.value_or(HUGE_VAL) < HUGE_VAL;
}

bool purifies(const Network& network);

/// Whether memories or purification tie the counts of a link's ages to one another.
bool ties_ages(const Question& question);

/// Whether in_one_slot() would change nothing that a snapshot depends on.
bool is_in_one_slot(const Question& question);

}  // namespace entcap
