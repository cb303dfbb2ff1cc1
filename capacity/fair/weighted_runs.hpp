// Runs for the largest total under changing weights, which share one checkpoint.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "capacity/checkpoint.hpp"
#include "capacity/fair/mixture.hpp"
#include "support/bytes.hpp"

namespace entcap {

/// The question of the largest total under these weights.
Question with_weights(const Question& question, const Weights& weights);

/// Every process of the team makes the same calls, and gets the same answers.
class WeightedRuns {
 public:
  /// `options` have their defaults.
  WeightedRuns(const Question& question, const CapacityOptions& options, Team& team);

  /// The runs from now on take place in `turn`.
  void begin(const Turn& turn);
  /// A run goes on from an earlier one with the same method, weights, seed and number of samples.
  CapacityResult run(const Weights& weights, const CapacityOptions& options, double seconds);
  /// The same for any question of a total, which keeps its state under `key`.
  CapacityResult run(const std::string& key, const Question& question, CapacityOptions options,
                     double seconds);
  /// Calls `work` with a run under `weights`, which keeps its state under `key`. It returns the
  /// snapshots that it has solved in all.
  void with_run(const std::string& key, const Weights& weights, CapacityOptions options,
                double seconds, const std::function<std::uint64_t(const Run&)>& work);
  /// The value that the checkpoint keeps under `name`, as the leader has it.
  template <class Value>
  std::optional<Value> recalled(const std::string& name) {
    const std::string bytes = run_.team.broadcast(states_[name].state);
    return bytes.empty() ? std::nullopt : std::optional(ByteReader(bytes).get<Value>());
  }
  /// Returns the leader's value, and keeps it there unless the turn is over, which may have cut the
  /// work on it short.
  template <class Value>
  Value keep(const std::string& name, const Value& value) {
    const std::string bytes = run_.team.broadcast(ByteWriter().put(value).take());
    ask_leader();
    if (left_ > 0) states_[name].state = bytes;
    return ByteReader(bytes).get<Value>();
  }
  /// The weights of the runs with these options that a checkpoint of format 2 brought along. Its
  /// release chose them in another way, so no search of today comes back to them.
  std::vector<Weights> older_weights(const CapacityOptions& options);

  /// About the runs that a search for the prices takes.
  std::size_t expected() const { return 2 + 4 * question_.network.demands().size(); }
  /// The seconds of the turn, as the leader saw them after the last run.
  double left() const { return left_; }
  bool interrupted() const { return interrupted_; }
  std::uint64_t snapshots_solved() const;
  const Question& question() const { return question_; }
  const Problem& problem() const { return problem_; }
  /// By demand: its own weight.
  const Weights& weights() const { return weights_; }

 private:
  std::string saved_states() const;
  void restore(const SavedState& saved);
  void ask_leader();

  const Question& question_;
  Weights weights_;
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
