// What the program and its files call solvers and policies.
#include "entcap/names.hpp"
#include "entcap/route.hpp"

namespace entcap {

template <>
const std::vector<std::string>& names_of<SnapshotSolver>() {
  static const std::vector<std::string> names = {"paths", "cbc"};
  return names;
}

template <>
const std::vector<std::string>& names_of<Policy>() {
  static const std::vector<std::string> names = {"optimal", "greedy", "local"};
  return names;
}

std::string_view name_of(SnapshotSolver solver) {
  return names_of<SnapshotSolver>()[static_cast<std::size_t>(solver)];
}

std::string_view name_of(Policy policy) {
  return names_of<Policy>()[static_cast<std::size_t>(policy)];
}

}  // namespace entcap
