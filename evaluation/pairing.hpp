// Routes the same snapshots by a policy and by the optimum: all of them, or a sample.
#pragma once

#include "capacity/run.hpp"
#include "entcap/evaluate.hpp"
#include "evaluation/worst_snapshots.hpp"

namespace entcap {

struct PairedRun {
  /// Its policy is the optimal one.
  const Run& run;
  /// The question as it was asked, in one slot. Its links are those of the run's problem, unless
  /// there is neither a function nor a wish for the worst snapshots.
  const Question& asked;
  /// Null for the built-in policy.
  const PolicyFunction* function = nullptr;
  Policy built_in = Policy::optimal;
  /// What `asked` counts for a value of 1 in the problem.
  double unit = 1;
  std::size_t worst = 0;
};

struct PairedFinding {
  Finding policy;
  Finding optimum;
  std::optional<Figure> share;
  WorstSnapshots worst;
};

PairedFinding enumerate_pairs(const PairedRun& paired);
/// The snapshots are drawn by the design that the pilot chooses for the optimum. It suits any
/// policy, since that delivers nothing where the optimum does not, and never more.
PairedFinding sample_pairs(const PairedRun& paired);

}  // namespace entcap
