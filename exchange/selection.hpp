#pragma once

#include <cstdint>
#include <functional>

#include "entcap/export.hpp"

namespace entcap {

/// The most snapshots that a manifest lists.
inline constexpr std::uint64_t most_listed_snapshots = 5'000'000;

/// How many snapshots for_each_selected() visits at most, as a base-10 logarithm.
double log10_selected(const Question& question, const Selection& selection);

/// Calls `visit` with each selected snapshot of in_one_slot(question) and its probability, in the
/// same order every time, until it returns false. A sample may hold a snapshot many times.
void for_each_selected(const Question& question, const Selection& selection, std::uint64_t seed,
                       const std::function<bool(const Snapshot&, double)>& visit);

}  // namespace entcap
