// CBC behind the path search. Many channels make the search slow, and this program easy: its size
// does not depend on them.
#pragma once

#include <cstdint>

#include "solvers/path_search.hpp"

namespace entcap {

/// Goes on from PathSearch::start() until the routing is proven or about `budget` steps are spent,
/// and returns the steps spent. If a short search fails and the snapshot has few simple paths, CBC
/// decides how often to use each. Only the deadline makes the outcome depend on the clock.
std::uint64_t prove(PathSearch& search, std::uint64_t budget, const Deadline& deadline);

}  // namespace entcap
