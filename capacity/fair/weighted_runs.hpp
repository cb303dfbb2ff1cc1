// Runs for the largest total under changing weights, which share one checkpoint.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "capacity/checkpoint.hpp"
#include "capacity/fair/mixture.hpp"

namespace entcap {

/// Every process of the team makes the same calls, and gets the same answers.
class WeightedRuns {
 public:
  /// `options` have their defaults.
  WeightedRuns(const Question& question, const CapacityOptions& options, Team& team);

  /// The runs from now on take place in `turn`.
  void begin(const Turn& turn);
  /// A run goes on from an earlier one with the same method, weights, seed and number of samples.
  CapacityResult run(const Weights& weights, CapacityOptions options, double seconds);
  /// The number under `name` in the checkpoint, or else `fresh`, which is then kept there.
  double remembered(const std::string& name, double fresh);
  /// The weights of the runs with these options that a checkpoint of format 2 brought along. Its
  /// release chose them in another way, so no search of today comes back to them.
  std::vector<Weights> older_weights(const CapacityOptions& options);

  /// About the runs that a search for the prices takes.
  std::size_t expected() const { return 2 + 4 * question_.network.demands().size(); }
  /// The seconds of the turn, as the leader saw them after the last run.
  double left() const { return left_; }
  bool interrupted() const { return interrupted_; }
  std::uint64_t snapshots_solved() const;
  const Problem& problem() const { return problem_; }

 private:
  std::string saved_states() const;
  void restore(const SavedState& saved);
  void ask_leader();

  const Question& question_;
  Deadline clock_;
  Problem problem_;
  Run run_;
  /// On the leader, by a run's key.
  std::map<std::string, SavedState> states_;
  std::map<std::string, std::uint64_t> solved_;
  Checkpoint checkpoint_;
  const Turn* turn_ = nullptr;
  double runs_in_turn_ = 0;
  double left_ = 0;
  bool interrupted_ = false;
};

}  // namespace entcap
