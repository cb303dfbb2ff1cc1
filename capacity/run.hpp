// What every method gets and gives. capacity.cpp checks the options, picks the method and allows
// for rounding.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "capacity/problem.hpp"
#include "entcap/capacity.hpp"
#include "entcap/team.hpp"
#include "solvers/cbc_allowance.hpp"
#include "support/deadline.hpp"
#include "support/range.hpp"

namespace entcap {

struct Run {
  const Problem& problem;
  const CapacityOptions& options;
  Team& team;
  Deadline& deadline;
  /// No snapshot delivers more than this.
  double ceiling = 0;
  /// Told, on the leader, how far the work is. Answers whether to go on.
  std::function<bool(const Progress&)> report;

  /// The same run under another deadline.
  Run until(Deadline& other) const { return {problem, options, team, other, ceiling, report}; }
  /// The bytes that this process may keep: the user's limit, else at most `preferred`.
  std::size_t memory(std::size_t preferred) const;
  /// Job::threads, Job::should_stop and Job::cancel for this run.
  Job job() const;
  /// Passes `progress` to `report`, and cancels the deadline if that says so.
  void tell(const Progress& progress) const;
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
  std::optional<double> seconds_for_exact;
};

}  // namespace entcap
