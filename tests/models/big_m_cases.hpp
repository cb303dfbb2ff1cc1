// Seeded models with a huge coefficient M. Their optima come from enumeration, which never sees M
// in a row and uses no solver.
#pragma once

#include <array>
#include <optional>
#include <random>

#include "entcap/model.hpp"

namespace entcap::test {

struct BigMCase {
  Model model;
  /// Empty if the model has no solution.
  std::optional<double> optimum;
};

struct BigMFamily {
  const char* name;
  BigMCase (*make)(std::mt19937_64& random, double big);
};

extern const std::array<BigMFamily, 7> big_m_families;

}  // namespace entcap::test
