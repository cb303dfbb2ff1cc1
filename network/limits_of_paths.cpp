#include "network/limits_of_paths.hpp"

#include <fmt/format.h>

#include "entcap/error.hpp"

namespace entcap {

void check_fidelity(const char* name, double fidelity) {
  if (fidelity >= 0.25 && fidelity <= 1) return;
  std::string hint;
  if (fidelity >= 25 && fidelity <= 100) {
    hint = fmt::format("; for {}%, write {:.12g}", fidelity, fidelity / 100);
  } else if (fidelity >= 0 && fidelity < 0.25) {
    hint = fmt::format("; 0.25 is pure noise, and for an error of {}, write {:.12g}", fidelity,
                       1 - fidelity);
  }
  throw InputError(
      fmt::format("{} must lie between 0.25 and 1, but is {}{}", name, fidelity, hint));
}

void check_limits_of_paths(const std::optional<double>& min_fidelity,
                           const std::optional<int>& max_hops) {
  if (min_fidelity) check_fidelity("min_fidelity", *min_fidelity);
  if (max_hops && *max_hops < 1) {
    throw InputError(fmt::format("max_hops must be 1 at least, but is {}", *max_hops));
  }
}

}  // namespace entcap
