// All that each link of a short block can hold at its end. Where memories or purification tie a
// link's ages together, these take the place of independent counts.
#pragma once

#include <optional>

#include "network/aged_pairs.hpp"

namespace entcap {

struct Outcomes {
  /// Nothing if some link has too many.
  static std::optional<Outcomes> of(const Question& question);

  /// By link and outcome: its groups, the best first.
  std::vector<std::vector<std::vector<PairGroup>>> held;
  /// The chances of the outcomes' numbers, as if those were counts.
  PairCounts numbers;
};

}  // namespace entcap
