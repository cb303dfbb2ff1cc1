// The fair rate: the largest r such that every demand gets r × its weight in the long run.
//
// The rates that can be reached form a convex set. A run for the largest total under weights λ
// gives a point of that set, and shows that r is at most that total if Σ λ × weight = 1. The best
// mixture of the points so far is a lower bound, and its prices are the next λ (Kelley's cutting
// planes).
#pragma once

#include "entcap/capacity.hpp"
#include "entcap/team.hpp"

namespace entcap {

/// The fair rate of one demand is only a multiple of its total, and needs none of this.
inline bool is_fair_among_several(const Question& question) {
  return question.objective == Objective::fair && question.network.demands().size() > 1;
}

/// For a valid question with several demands, on every process of `team`.
CapacityResult fair_capacity(const Question& question, const CapacityOptions& options, Team& team);

}  // namespace entcap
