// Many snapshots at once, as the rows of one array.
//
//   const std::vector<int> rows = entcap::draw_snapshots(question, 100'000, 1);
//   const std::vector<double> capacities = entcap::snapshot_capacities(question, rows);
//
// A row has a count for each link of in_one_slot(question).
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "entcap/question.hpp"
#include "entcap/route.hpp"

namespace entcap {

/// Draws with the true probabilities. A row depends only on the seed and on its number. Once
/// `interrupt` is set, it returns the rows that it has.
std::vector<int> draw_snapshots(const Question& question, std::size_t count, std::uint64_t seed,
                                const std::atomic<bool>* interrupt = nullptr);

/// What each row delivers, as routing_of() would find it. The time limit is for all rows together.
/// A row whose value was not proven by then gets NaN. `threads` is 0 for every core.
std::vector<double> snapshot_capacities(const Question& question, std::span<const int> rows,
                                        const RouteOptions& options = {}, int threads = 0);

}  // namespace entcap
