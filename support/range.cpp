#include "support/range.hpp"

#include <fmt/format.h>

#include "entcap/error.hpp"

namespace entcap {

void report_crossed_bounds(double lower, double upper) {
  throw Error(fmt::format(
      "internal error: a lower bound, {}, lies above an upper bound, {}; please report this with "
      "the network and the options",
      lower, upper));
}

}  // namespace entcap
