#include "capacity/scheduler.hpp"

#include <algorithm>

namespace entcap {
namespace {

/// Shares of the time limit. An exact attempt may fail at its very end, so it gets less where no
/// estimate is in hand by then.
constexpr double for_exact_after_estimate = 0.8;
constexpr double for_exact_alone = 0.6;
/// What a hopeless exact attempt costs. Less would judge it by its preparations alone.
constexpr double share_for_first_look = 0.04;
/// Seconds. Threads take a while to start, and to finish their first units.
constexpr double shortest_look = 0.1;

/// An attempt with a memo speeds up as that fills. So it goes on though its pace foretells this
/// many times the time that it may have: the first factor early on, and the second after.
constexpr double early_doubt = 8;
constexpr double late_doubt = 2;
/// Of the time that an exact attempt may have: what counts as early, and what it may use before a
/// first estimate is secured. Most attempts that finish have done so by then, and pay for no pilot.
constexpr double early_share = 0.2;
constexpr double share_before_estimate = 0.25;

/// A first estimate may take this share of the limit, whatever went before, but only so many
/// seconds beyond the limit. With a parting turn and the preparations of both, that is under a
/// second.
constexpr double owed_to_estimate = 0.5;
constexpr double longest_overrun = 0.25;
/// Seconds. Bounds get these however quickly sampling has ended.
constexpr double least_for_bounds = 0.3;

/// insist() gives up after so many seconds, if the pace foretells this many times the limit. Both
/// are generous, as a memo can speed an attempt up tenfold.
constexpr double seconds_before_giving_up = 30;
constexpr double hopeless_limits = 30;

}  // namespace

Scheduler::Scheduler(const CapacityOptions& options, double seconds)
    : deadline_(seconds, options.interrupt, options.clock), report_(options.progress) {}

Scheduler::Scheduler(const Turn& outer, double seconds)
    : deadline_(outer.deadline, seconds), report_(outer.report) {}

void Scheduler::show(const Progress& progress, bool of_the_whole) const {
  if (report_)
    report_({of_the_whole ? progress.fraction : deadline_.used(), progress.snapshots_solved});
}

Stop Scheduler::insist(const Ways::Way& exact) {
  Deadline deadline(deadline_, Deadline::never);
  const double limit = deadline.left();
  bool gave_up = false;
  const auto judge = [&](const Progress& progress) {
    show(progress, true);
    const double seconds = deadline.elapsed();
    if (seconds <= seconds_before_giving_up) return;
    gave_up = gave_up || seconds > hopeless_limits * limit * progress.fraction;
    if (gave_up) deadline.cancel();
  };
  const Stop stop = exact({deadline, judge});
  return stop == Stop::time_limit && gave_up ? Stop::too_large : reason(stop);
}

Scheduler::Attempt Scheduler::attempt(const Ways& ways, double seconds, double allowed) {
  Deadline deadline(deadline_, std::max(0.0, seconds));
  double fraction = 0;
  const auto on_pace = [&] {
    const bool early = deadline_.elapsed() < early_share * allowed;
    const double doubt = ways.steady_pace ? 1 : early ? early_doubt : late_doubt;
    return deadline.elapsed() <= doubt * allowed * fraction;
  };
  const auto judge = [&](const Progress& progress) {
    fraction = progress.fraction;
    show({std::max(fraction, deadline_.used()), progress.snapshots_solved}, true);
    if (deadline.elapsed() >= first_look_ && !on_pace()) deadline.cancel();
  };
  const Stop stop = ways.exact({deadline, judge});
  if (fraction > 0) seconds_for_exact_ = deadline.elapsed() / fraction;
  return {stop, stop == Stop::time_limit && on_pace() && !deadline_.passed()};
}

Stop Scheduler::try_exact(const Ways& ways) {
  const double share = ways.has_estimate ? for_exact_after_estimate : for_exact_alone;
  const double allowed = std::min(ways.most_for_exact, share * deadline_.left());
  if (!ways.has_estimate) return attempt(ways, allowed, allowed).stop;
  const Deadline spent(deadline_, allowed);
  const Attempt first =
      attempt(ways, ways.steady_pace ? first_look_ : share_before_estimate * allowed, allowed);
  if (!first.promising) return first.stop;
  sample(ways, 0);
  return attempt(ways, spent.left(), allowed).stop;
}

/// Samples for `seconds`, and beyond them until there is an estimate.
Stop Scheduler::sample(const Ways& ways, double seconds) {
  const double left = deadline_.left();
  const bool first = ways.has_estimate && !ways.has_estimate();
  const double owed =
      std::min(owed_to_estimate * (deadline_.elapsed() + left), left + longest_overrun);
  Deadline deadline =
      first ? Deadline(std::max(seconds, owed), deadline_.interrupt(), deadline_.clock())
            : Deadline(deadline_, seconds);
  const auto judge = [&](const Progress& progress) {
    show(progress, left == Deadline::never);
    if (first && deadline.elapsed() >= seconds && ways.has_estimate()) deadline.cancel();
  };
  return ways.sample({deadline, judge});
}

Stop Scheduler::choose(const Ways& ways) {
  const double limit = deadline_.left() == Deadline::never ? ways.most_for_exact : deadline_.left();
  first_look_ = std::max(share_for_first_look * limit, std::min(shortest_look, limit / 5));
  Stop stop = ways.exact ? try_exact(ways) : Stop::too_large;
  if (stop == Stop::finished || !ways.sample) return reason(stop);
  if (deadline_.interrupted()) return Stop::interrupted;

  // Sampling goes before the bounds, since a gap or a number of samples may end it early. The
  // bounds then take twice their share of that time at most.
  const double share = ways.bounds ? ways.share_for_bounds : 0;
  const double start = deadline_.elapsed();
  stop = sample(ways, (1 - share) * deadline_.left());
  if (ways.bounds && !deadline_.interrupted()) {
    const double in_proportion = (deadline_.elapsed() - start) * share / (1 - share);
    Deadline bounding(deadline_, std::max(least_for_bounds, 2 * in_proportion));
    const auto report = [&](const Progress& progress) { show(progress, false); };
    if (ways.bounds({bounding, report, first_look_}) == Stop::finished) return Stop::finished;
    if (stop == Stop::time_limit && !deadline_.passed() && deadline_.left() > first_look_)
      stop = sample(ways, deadline_.left());
  }
  return deadline_.interrupted() ? Stop::interrupted : stop;
}

}  // namespace entcap
