// What every method gets and gives.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "capacity/problem.hpp"
#include "capacity/scheduler.hpp"
#include "entcap/capacity.hpp"
#include "entcap/team.hpp"
#include "solvers/cbc_allowance.hpp"
#include "support/deadline.hpp"
#include "support/range.hpp"

namespace entcap {

/// What a method for bounds keeps, unless the user or the machine sets a limit. With the rest of
/// the run, that stays under a gigabyte.
inline constexpr std::size_t bounding_memory = std::size_t{640} << 20;

/// `automatic` stops at this gap, unless the options set a gap or a number of samples. No p or q is
/// known so well.
inline constexpr double ample_gap = 1e-4;

struct CheckpointPart;

struct Run {
  const Problem& problem;
  const CapacityOptions& options;
  Team& team;
  Deadline& deadline;
  /// No snapshot delivers more than this.
  double ceiling = 0;
  /// As Turn::report.
  std::function<void(const Progress&)> report;
  /// Takes the place of a checkpoint file.
  CheckpointPart* part = nullptr;

  /// The same run under another deadline, or in another turn.
  Run until(Deadline& other) const { return in({other, report}); }
  Run in(const Turn& turn) const {
    return {problem, options, team, turn.deadline, ceiling, turn.report, part};
  }
  /// The bytes that this process may keep: the user's limit, else at most `preferred`.
  std::size_t memory(std::size_t preferred) const;
  /// Job::threads, Job::should_stop and Job::cancel for this run.
  Job job() const;
  void tell(const Progress& progress) const {
    if (report) report(progress);
  }
};

/// The capacity of the snapshot with every channel up, by a search whose length the options fix.
Range solve_full_snapshot(const Problem& problem, const CapacityOptions& options,
                          const Deadline& deadline);

struct Estimate {
  double mean = 0;
  Range interval;
  std::uint64_t samples = 0;
  bool allows_for_unseen = true;
  /// The intervals of Finding::rates.
  std::vector<Range> rates;
};

/// Valid on the leader. `time_limit` stands for any passing of the deadline.
struct Finding {
  Method method = Method::exact;
  Stop stop = Stop::finished;
  Range bounds;
  std::optional<Estimate> estimate;
  std::uint64_t snapshots_solved = 0;
  /// With several demands: what each gets from the routings behind the estimate, or else behind the
  /// lower bound.
  std::vector<double> rates;
};

}  // namespace entcap
