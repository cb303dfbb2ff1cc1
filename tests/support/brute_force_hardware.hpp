// Memories and purification by their definitions, try by try, with no code in common with the
// library.
#pragma once

#include <map>
#include <vector>

#include "entcap/question.hpp"

namespace entcap::test {

/// The chance of each list of fidelities, the best first, that the link can have left.
std::map<std::vector<double>, double> brute_force_link(const Link& link, const Block& block);

/// The mean total per slot, for links with any memories and rounds.
double brute_force_hardware(const Question& question);

}  // namespace entcap::test
