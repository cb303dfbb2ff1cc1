// The fair rate: the largest r such that every demand gets r × its weight in the long run.
#pragma once

#include "capacity/scheduler.hpp"
#include "entcap/capacity.hpp"
#include "entcap/team.hpp"

namespace entcap {

/// The fair rate of one demand is only a multiple of its total, and needs none of this.
inline bool is_fair_among_several(const Question& question) {
  return question.objective == Objective::fair && question.network.demands().size() > 1;
}

/// For a valid question with several demands, on every process of `team`.
CapacityResult fair_capacity(const Turn& turn, const Question& question,
                             const CapacityOptions& options, Team& team);

}  // namespace entcap
