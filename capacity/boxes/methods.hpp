// `exact` and `bounds` for the questions that the engine for products cannot take.
#pragma once

#include "capacity/bounds/bounds.hpp"
#include "capacity/factoring/memo.hpp"
#include "capacity/run.hpp"

namespace entcap {

/// Whether exact_by_boxes() would give up at once.
bool is_beyond_boxes(const Run& run);
Finding exact_by_boxes(const Run& run, factoring::Memo& memo);
Finding bounds_by_boxes(const Run& run, const Patience& patience);

}  // namespace entcap
