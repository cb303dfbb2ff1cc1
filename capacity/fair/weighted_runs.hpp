// Runs for the largest total under changing weights, which share one time limit and one checkpoint.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "capacity/checkpoint.hpp"

namespace entcap {

/// Every process of the team makes the same calls, and gets the same answers.
class WeightedRuns {
 public:
  /// `options` have their defaults.
  WeightedRuns(const Question& question, const CapacityOptions& options, Team& team);

  /// A run goes on from an earlier one with the same method, weights, seed and number of samples.
  CapacityResult run(const std::vector<double>& weights, CapacityOptions options, double seconds);
  /// The number under `name` in the checkpoint, or else `fresh`, which is then kept there.
  double remembered(const std::string& name, double fresh);

  /// Makes sure that so many seconds are left.
  void extend(double seconds) { limit_ = std::max(limit_, elapsed_ + seconds); }

  /// The leader's clock.
  double elapsed() const { return elapsed_; }
  double left() const { return std::max(0.0, limit_ - elapsed_); }
  bool interrupted() const { return interrupted_; }
  std::uint64_t snapshots_solved() const;
  const Problem& problem() const { return problem_; }

 private:
  const Question& question_;
  Team& team_;
  double limit_;
  Deadline clock_;
  Problem problem_;
  Run run_;
  /// On the leader, by a run's key.
  std::map<std::string, std::string> states_;
  std::map<std::string, std::uint64_t> solved_;
  Checkpoint checkpoint_;
  double elapsed_ = 0;
  bool interrupted_ = false;
};

}  // namespace entcap
