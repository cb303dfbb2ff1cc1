// Help with questions that are valid, but are probably not what was meant.
//
//   for (const std::string& warning : entcap::warnings_about(question)) log(warning);
//
// Each function here needs a question that passes Question::validate().
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "entcap/question.hpp"

namespace entcap {

/// Whether the measure, or a least fidelity, makes a path's value depend on its fidelity.
bool depends_on_fidelity(const Question& question);

/// The highest fidelity that a demand can get, from fresh pairs, and the fewest links that give it.
struct BestFidelity {
  double fidelity = 0;
  int hops = 0;
};

/// It is over the paths of at most `max_hops` links on which every p and q is above 0, and is empty
/// if there is none. The demand's own limits play no part.
std::optional<BestFidelity> best_fidelity(const Network& network, std::size_t demand,
                                          std::optional<int> max_hops = std::nullopt);

/// Why the demand gets nothing although it has paths: none is good enough, or none is short enough.
std::optional<std::string> why_no_path_counts(const Question& question, std::size_t demand);

/// why_no_path_counts() for each demand, the settings that have no effect, and fidelities that
/// matter but were left at 1. `fidelity_is_given` says that a fidelity of 1 is meant.
std::vector<std::string> warnings_about(const Question& question, bool fidelity_is_given = false);

}  // namespace entcap
