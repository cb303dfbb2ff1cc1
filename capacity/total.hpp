#pragma once

#include "capacity/checkpoint.hpp"
#include "capacity/run.hpp"
#include "entcap/capacity.hpp"
#include "entcap/team.hpp"

namespace entcap {

/// capacity_of(), as a part of a larger computation: the turn is its time limit.
CapacityResult capacity_in(const Turn& turn, const Question& question, CapacityOptions options);

/// The mean weighted total of a valid question, on every process of `team`. With several demands,
/// the rates are those of the routings found, and so can be reached even where there are only
/// bounds. `part` takes the place of a checkpoint file.
CapacityResult total_capacity(const Turn& turn, const Question& question,
                              const CapacityOptions& options, Team& team,
                              CheckpointPart* part = nullptr);

/// Calls `work` with `team` if `method` can share its work, and else on the leader alone.
void share_if_able(Method method, Team& team, const std::function<void(Team&)>& work);

/// The leader's result, on every process.
CapacityResult from_leader(Team& team, const CapacityResult& result);

/// Tightens the bounds of a method that gives poor ones when it stops early, or none at all.
void add_parting_bounds(const Scheduler& scheduler, const Run& run, Finding& finding);

/// What a method found, in the unit that was asked for and with the allowance for rounding. `full`
/// is the value of the snapshot with every channel up.
CapacityResult result_of(const Finding& finding, const Problem& problem,
                         const CapacityOptions& options, const Range& full);

/// The part of a sample's interval that certain bounds allow. If that is none, the sample was
/// unlucky, and only the bounds are left to say where C is.
Range interval_within(const Range& interval, const Range& bounds);

/// Gives a total its demands' rates, and makes it the fair rate if that is asked of one demand.
void finish_total(const Question& question, CapacityResult& result);

}  // namespace entcap
