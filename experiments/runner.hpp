// Computes an experiment's points, and saves each as it finishes.
#pragma once

#include <atomic>
#include <cstddef>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "entcap/team.hpp"
#include "experiments/experiment.hpp"

namespace entcap::experiments {

/// What became of one point. With neither a result nor an error, an interrupt came first.
struct PointResult {
  std::optional<CapacityResult> result;
  std::string error;
  /// The capacity of the same point under the optimal policy, where that has a value.
  std::optional<double> optimum;
  /// Whether an earlier run had saved the result.
  bool reused = false;
  /// Where its model files are, if the experiment asks for them.
  std::string models;

  std::optional<double> share_of_optimum() const;
  /// Whether a limit came before a result that was asked to be exact.
  bool fell_short() const;
  /// "done", "limit", "failed" or "pending".
  std::string status() const;
};

struct RunOptions {
  std::filesystem::path folder;
  /// 0 for every core.
  int threads = 0;
  /// Computes every point again, whatever is saved.
  bool fresh = false;
  const std::atomic<bool>* interrupt = nullptr;
  /// Called now and then from one thread, with the share of this run's work that is done, and with
  /// the computations that are done and that it has in all.
  std::function<void(double, std::size_t, std::size_t)> progress;
  /// What computes a point.
  std::function<CapacityResult(const Question&, const CapacityOptions&)> compute = capacity_of;
};

/// One result for each point, on the team's leader; the other processes only compute. A point that
/// throws gets an error and is tried again by the next run.
std::vector<PointResult> run_points(const Experiment& experiment, const RunOptions& options,
                                    Team& team);

}  // namespace entcap::experiments
