// A network's capacity C: the mean, over snapshots, of the ebits delivered in a time slot.
//
//   const entcap::CapacityResult result = entcap::capacity(network);
//   if (result.exact) use(*result.capacity);
//   else use(result.lower, result.upper, result.interval);
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "entcap/network.hpp"
#include "entcap/question.hpp"
#include "entcap/route.hpp"

namespace entcap {

class Team;

enum class Method {
  automatic,    ///< Exact if that can finish in time, else bounds and an estimate.
  exact,        ///< The fast exact engine.
  enumerate,    ///< The paper's method: solve every snapshot.
  bounds,       ///< Certified bounds that tighten with time.
  most_likely,  ///< The paper's bounds, from the most likely snapshots.
  sample,       ///< Monte Carlo.
};

struct Progress {
  /// The share of the work or of the time that is used, from 0 to 1.
  double fraction = 0;
  std::uint64_t snapshots_solved = 0;
};

struct CapacityOptions {
  Method method = Method::automatic;
  SnapshotSolver solver = SnapshotSolver::paths;
  Policy policy = Policy::optimal;
  /// Seconds; infinity for none. docs/commands.md gives each method's default.
  std::optional<double> time_limit;
  /// Stop once (upper − lower) / upper, of the bounds or of the interval, is this small.
  std::optional<double> gap;
  /// For `sample`: how many snapshots to draw.
  std::optional<std::uint64_t> samples;
  /// For `most_likely`: how many snapshots to solve.
  std::optional<std::uint64_t> snapshots;
  std::uint64_t seed = 1;
  double confidence = 0.95;
  /// 0 for every core.
  int threads = 0;
  /// Bytes that the engines may keep.
  std::optional<std::size_t> memory_limit;
  /// For `exact`, `enumerate` and `sample`: a file that saves the work and resumes it.
  std::filesystem::path checkpoint;
  /// Seconds between two saves of the checkpoint.
  double checkpoint_interval = 2;
  /// Setting this flag, from any thread or a signal handler, ends the run with its best result.
  const std::atomic<bool>* interrupt = nullptr;
  /// Called now and then, from any thread but never from two at once.
  std::function<void(const Progress&)> progress;
  /// The processes that share the work (see team.hpp); null for this one alone.
  Team* team = nullptr;
  /// For `sample` and `automatic`, in place of `confidence`: asks for an interval that misses C
  /// with this probability at most, by a theorem that holds whatever ends the run.
  std::optional<double> risk;
  /// The clock of the time limit, in seconds; empty for the machine's own. It is called from
  /// several threads at once, and must never run backward.
  std::function<double()> clock;
};

/// A statistical interval: it holds C with probability `confidence`.
struct Interval {
  double low = 0;
  double high = 0;
  double confidence = 0;
  /// Whether it is shown to allow for rare, valuable outcomes that no sample met. If not, it can
  /// miss more often than `confidence` says.
  bool allows_for_unseen = true;
  /// Whether a theorem says that it misses with probability `risk` at most. Otherwise `confidence`
  /// is an approximation, and `risk` is 0.
  bool proven = false;
  double risk = 0;

  bool operator==(const Interval&) const = default;
};

/// Why a run ended.
enum class Stop {
  finished,  ///< It did all that was asked: every snapshot, K snapshots, N samples.
  gap,       ///< It reached the gap.
  time_limit,
  memory_limit,
  too_large,  ///< The method cannot take a network of this size.
  unproven,   ///< Some snapshot was not solved to optimality.
  interrupted,
};

/// An exact value, or an estimate with its interval.
struct Figure {
  double value = 0;
  std::optional<Interval> interval;

  bool operator==(const Figure&) const = default;
};

/// In `share` of the slots, route by the largest total under these weights, one for each demand.
struct WeightedShare {
  double share = 0;
  std::vector<double> weights;

  bool operator==(const WeightedShare&) const = default;
};

struct CapacityResult {
  /// The method that was asked for, except that `automatic` gives the one that answered.
  Method method = Method::exact;
  Stop stop = Stop::finished;
  bool exact = false;
  /// The exact value or the estimate; empty when there are only bounds.
  std::optional<double> capacity;
  /// These always hold. For an exact value they differ from it by the allowance for rounding.
  double lower = 0;
  double upper = 0;
  /// Empty when nothing was sampled.
  std::optional<Interval> interval;
  /// The capacity of the snapshot with every channel up; empty if a short search did not prove it.
  std::optional<double> full_snapshot_capacity;
  std::uint64_t snapshots_solved = 0;
  /// The draws behind `interval`.
  std::uint64_t samples = 0;
  double seconds = 0;
  /// What each demand gets in a slot, with the measure and without its weight; empty when
  /// `capacity` is. Where routings tie, this is one of several ways to split a total.
  std::vector<Figure> rates;
  /// For Objective::fair with several demands: the policy that reaches `capacity`, with these
  /// rates.
  std::vector<WeightedShare> schedule;
  /// For a policy that ran beside the optimum on the same snapshots (see evaluate.hpp): the ratio
  /// of their capacities.
  std::optional<Figure> paired_share;
  /// Where `automatic` gave up an exact value: about the seconds that its pace foretold.
  std::optional<double> seconds_for_exact;
  /// With `paired_share`: the optimum's capacity from that run.
  std::optional<double> paired_optimum;

  bool operator==(const CapacityResult&) const = default;
};

/// Computes C. A limit is no error: the result says why the run stopped, with the bounds reached.
/// Safe to call on several threads at once.
CapacityResult capacity(const Network& network, const CapacityOptions& options = {});
/// The same for any question.
CapacityResult capacity_of(const Question& question, const CapacityOptions& options = {});

/// The names that the program and its files use, such as "most-likely".
std::string_view name_of(Method method);
std::string_view name_of(Stop stop);

}  // namespace entcap
