#pragma once

#include "capacity/factoring/memo.hpp"
#include "capacity/run.hpp"

namespace entcap {

/// What the memo of an exact run grows to, unless the user or the machine sets a limit.
inline constexpr std::size_t exact_memory = std::size_t{3} << 30;

/// run_exact() with the caller's memo. Networks with one LossScale may share it, and then share
/// the work on the parts that they have in common.
Finding run_exact(const Run& run, factoring::Memo& memo);

}  // namespace entcap
