// Exact if that can finish in time, else bounds and an estimate.
#include <algorithm>

#include "capacity/bounds/bounds.hpp"
#include "capacity/exact.hpp"
#include "capacity/method_table.hpp"
#include "capacity/sampling/sample.hpp"

namespace entcap {
namespace {

/// Shares of the time limit.
constexpr double first_look = 0.04;
constexpr double second_look = 0.15;
constexpr double most_for_exact = 0.8;
constexpr double owed_to_sampling = 0.5;
/// A share of what the exact attempt leaves.
constexpr double for_bounds = 0.35;
/// Seconds.
constexpr double shortest_look = 0.1;
constexpr double least_bounding = 0.3;
/// Bounds that are wider than this after `first_look` of the limit give their time to sampling.
/// Those for other path values and several demands narrow far more slowly.
constexpr double useless_gap = 0.5;
constexpr double useless_gap_of_boxes = 0.25;

using Step = std::function<Finding(const Run&)>;

class Automatic {
 public:
  explicit Automatic(const Run& run)
      : run_(run),
        limit_(run.options.time_limit.value_or(Deadline::never)),
        first_look_(std::max(first_look * limit_, std::min(shortest_look, limit_ / 5))),
        exact_entry_(entry_for(Method::exact, run.problem.traits)),
        by_engine_(exact_entry_.info.method == Method::exact),
        memo_(std::in_place, run.memory(exact_memory)) {}

  Finding find() {
    // A long exact attempt may fail at its very end, so a first estimate is secured before it.
    if (attempt_exact(by_engine_ ? limit_ / 5 : first_look_)) return exact_;
    if (promising_) {
      sample(0);
      if (attempt_exact(most_for_exact * limit_ - clock_.elapsed())) return exact_;
    }
    memo_.reset();

    // Sampling goes first, since a gap or a number of samples may end it early. The bounds then
    // take no longer than it did.
    const Deadline sampling;
    sample((run_.options.policy == Policy::optimal ? 1 - for_bounds : 1) * run_.deadline.left());
    Range bounds = exact_.bounds;
    if (run_.options.policy == Policy::optimal) {
      Deadline bounding(run_.deadline, std::max(least_bounding, sampling.elapsed()));
      const Patience patience{
          first_look_, run_.problem.traits.product_value ? useless_gap : useless_gap_of_boxes};
      const Step step = [&](const Run& run) { return run_bounds(run, patience); };
      const Finding bounded = run_step(step, bounding, [](const Progress&) { return true; });
      if (bounded.stop == Stop::finished)
        return {Method::exact, Stop::finished, bounded.bounds,
                std::nullopt,  solved_,        bounded.rates};
      bounds = intersect(bounds, bounded.bounds);
      if (sampled_.stop == Stop::time_limit && !run_.deadline.passed())
        sample(run_.deadline.left());
    }
    return {sampled_.estimate ? Method::sample : Method::bounds,
            run_.deadline.interrupted() ? Stop::time_limit : sampled_.stop,
            bounds,
            sampled_.estimate,
            solved_,
            sampled_.rates,
            seconds_for_exact_};
  }

 private:
  /// Runs `step` until the deadline, and while `go_on` agrees.
  Finding run_step(const Step& step, Deadline& deadline,
                   const std::function<bool(const Progress&)>& go_on) {
    const auto report = [&](const Progress& progress) {
      run_.tell({std::max(exact_fraction_, run_.deadline.used()), progress.snapshots_solved});
      return go_on(progress);
    };
    Finding finding = step({run_.problem, run_.options, run_.team, deadline, run_.ceiling, report});
    solved_ += finding.snapshots_solved;
    return finding;
  }

  /// Says whether the value was found. The exact engine keeps its memo for a second attempt.
  bool attempt_exact(double seconds) {
    Deadline deadline(run_.deadline, std::max(0.0, seconds));
    // The exact engine speeds up as its memo fills, so its early pace gets the benefit of the
    // doubt.
    const auto on_pace = [&] {
      const double doubt = !by_engine_ ? 1 : clock_.elapsed() < second_look * limit_ ? 8 : 2;
      return deadline.elapsed() <= doubt * most_for_exact * limit_ * exact_fraction_;
    };
    const Step with_memo = [&](const Run& run) { return run_exact(run, *memo_); };
    const Finding found = run_step(by_engine_ ? with_memo : exact_entry_.run, deadline,
                                   [&](const Progress& progress) {
                                     exact_fraction_ = progress.fraction;
                                     return deadline.elapsed() < first_look_ || on_pace();
                                   });
    const bool solved = found.stop == Stop::finished && is_settled(found.bounds);
    promising_ = found.stop == Stop::time_limit && on_pace() && !run_.deadline.passed();
    if (exact_fraction_ > 0) seconds_for_exact_ = deadline.elapsed() / exact_fraction_;
    exact_fraction_ = 0;
    exact_ = {
        found.method, found.stop, solved ? found.bounds : intersect(exact_.bounds, found.bounds),
        std::nullopt, solved_,    found.rates};
    return solved;
  }

  /// Samples for `seconds`, and beyond them if need be, until there is an estimate. That gets half
  /// of the limit even if the steps before it overran, as they can by a few tenths of a second.
  void sample(double seconds) {
    const double owed = sampled_.estimate ? 0 : owed_to_sampling * limit_;
    Deadline deadline(std::max(seconds, owed), run_.deadline.interrupt());
    CapacityOptions options = run_.options;
    if (!options.gap && !options.samples) options.gap = ample_gap;
    const Step step = [&](const Run& run) {
      if (!samples_ || !sampled_.estimate) samples_ = start_with_pilot(run);
      return continue_sampling(
          {run.problem, options, run.team, run.deadline, run.ceiling, run.report}, *samples_);
    };
    solved_ -= sampled_.snapshots_solved;
    // Progress is reported only once there are samples.
    sampled_ =
        run_step(step, deadline, [&](const Progress&) { return deadline.elapsed() < seconds; });
  }

  const Run& run_;
  Deadline clock_;
  double limit_;
  /// The seconds after which the pace of an exact attempt is judged.
  double first_look_;
  const MethodEntry& exact_entry_;
  /// Whether the exact engine takes the question, and with it the bounds.
  bool by_engine_;
  std::optional<factoring::Memo> memo_;
  Finding exact_{.bounds = {0, Deadline::never}};
  std::optional<SamplingState> samples_;
  Finding sampled_;
  bool promising_ = false;
  double exact_fraction_ = 0;
  std::optional<double> seconds_for_exact_;
  std::uint64_t solved_ = 0;
};

}  // namespace

Finding run_automatic(const Run& run) {
  return Automatic(run).find();
}

}  // namespace entcap
