// What the program and its files call solvers and policies.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "entcap/route.hpp"

namespace entcap {

/// In the order of SnapshotSolver.
inline const std::vector<std::string> solver_names = {"paths", "cbc"};
/// In the order of Policy.
inline const std::vector<std::string> policy_names = {"optimal", "greedy", "local"};

/// The enumerator at the place of `name`, which must be one of `names`.
template <class Enum>
Enum named(const std::vector<std::string>& names, const std::string& name) {
  return static_cast<Enum>(std::find(names.begin(), names.end(), name) - names.begin());
}

}  // namespace entcap
