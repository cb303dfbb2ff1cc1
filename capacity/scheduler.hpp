// Chooses between an exact value, an estimate and bounds, and shares out the time. Every command
// that computes a mean goes through it. docs/methods.md describes the plan under `auto`.
#pragma once

#include <functional>
#include <optional>

#include "entcap/capacity.hpp"
#include "support/deadline.hpp"

namespace entcap {

/// The time that one piece of work is given.
struct Turn {
  Deadline& deadline;
  /// To be told, on the leader, how far the work is. That may cancel the deadline.
  std::function<void(const Progress&)> report;
  /// The seconds after which work that shows no promise should hand its time back.
  double patience = Deadline::never;
};

/// The ways to answer one question, any of which may be missing. Each keeps its own findings, goes
/// on from them in a later turn, and returns why it stopped. From `exact` and `bounds`,
/// Stop::finished says that the answer is known.
struct Ways {
  using Way = std::function<Stop(const Turn&)>;

  /// Reports the share of its work that is done, by which its pace is judged.
  Way exact;
  Way sample;
  Way bounds;
  /// For a `sample` that soon has a first estimate, and may be stopped at any moment after.
  std::function<bool()> has_estimate;
  /// The most seconds for `exact`, where that is less than its usual share.
  double most_for_exact = Deadline::never;
  /// Whether the early pace of `exact` foretells the rest. One with a memo speeds up.
  bool steady_pace = false;
  /// Of the time that `exact` leaves. Bounds narrow more slowly than an interval does.
  double share_for_bounds = 0.35;
};

class Scheduler {
 public:
  /// Takes the clock, the interrupt and the reader of progress from `options`.
  Scheduler(const CapacityOptions& options, double seconds);
  /// Shares out `seconds` of another scheduler's turn.
  explicit Scheduler(const Turn& outer, double seconds = Deadline::never);

  const Deadline& deadline() const { return deadline_; }

  /// Returns `work(turn)`, for a turn of `seconds` at most.
  template <class Work>
  auto give(double seconds, const Work& work) {
    Deadline deadline(deadline_, seconds);
    const bool all_the_time = seconds >= deadline_.left();
    return work(Turn{deadline, [&](const Progress& progress) { show(progress, all_the_time); }});
  }
  /// The same for a short turn that neither the limit nor an interrupt ends, so that a run which
  /// was stopped has something to show.
  template <class Work>
  auto give_parting(const Work& work) const {
    Deadline deadline(parting_seconds, nullptr, deadline_.clock());
    return work(Turn{deadline});
  }
  /// Gives `exact` all the time, unless its pace shows that far more would not do. That is for a
  /// limit that the user did not choose.
  Stop insist(const Ways::Way& exact);
  /// Exact if that can finish in time, else an estimate and bounds.
  Stop choose(const Ways& ways);

  /// To work, any passing of its deadline is a time limit. This tells an interrupt from that.
  Stop reason(Stop stop) const {
    return stop == Stop::time_limit && deadline_.interrupted() ? Stop::interrupted : stop;
  }
  /// About the seconds that the pace of the last exact attempt foretold.
  std::optional<double> seconds_for_exact() const { return seconds_for_exact_; }

 private:
  /// Enough for the quick bounds or a first estimate, and well within the second by which a limit
  /// may be missed.
  static constexpr double parting_seconds = 0.25;

  /// How an exact attempt ended, and whether it would have finished in the time that it may have.
  struct Attempt {
    Stop stop = Stop::finished;
    bool promising = false;
  };

  /// Only work that has all the time knows how far the whole is.
  void show(const Progress& progress, bool of_the_whole) const;
  Stop try_exact(const Ways& ways);
  Attempt attempt(const Ways& ways, double seconds, double allowed);
  Stop sample(const Ways& ways, double seconds);

  Deadline deadline_;
  std::function<void(const Progress&)> report_;
  /// The seconds after which the pace of an exact attempt is judged.
  double first_look_ = Deadline::never;
  std::optional<double> seconds_for_exact_;
};

}  // namespace entcap
