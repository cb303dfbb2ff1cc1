// Routes the same snapshots by a policy and by the optimum: all of them, or a sample.
#pragma once

#include "capacity/sampling/sampler.hpp"
#include "entcap/evaluate.hpp"

namespace entcap {

/// The policy that is set beside the optimum of a run.
struct Rival {
  /// The question as it was asked, in one slot. Its links are those of the run's problem, unless
  /// there is neither a function nor a wish for the worst snapshots.
  const Question& asked;
  /// Null for the built-in policy.
  const PolicyFunction* function = nullptr;
  Policy built_in = Policy::optimal;
  /// What `asked` counts for a value of 1 in the problem.
  double unit = 1;
  std::size_t worst = 0;
  /// Whether a cheap policy that is far below the optimum may get more snapshots than that does.
  bool may_draw_more = false;
};

struct PairedFinding {
  Finding policy;
  Finding optimum;
  std::optional<Figure> share;
  WorstSnapshots worst;
};

PairedFinding enumerate_pairs(const Run& run, const Rival& rival);

/// The snapshots are drawn by the design that the pilot chooses for the optimum. It suits any
/// policy, since that delivers nothing where the optimum does not, and never more.
class SampledPairs {
 public:
  /// A gap of the options is for `gap` of the samples so far.
  SampledPairs(const CapacityOptions& options, const Rival& rival, std::function<double()> gap);

  /// A later call adds to the samples of an earlier one.
  PairedFinding sample(const Run& run);
  bool has_estimate() const { return sampler_.count() > 0; }

  /// Whether the policy had snapshots of its own as well.
  bool drew_more() const;

  Range optimum_interval() const;
  Range policy_interval() const;
  Range share_interval() const;

 private:
  double optimum() const;
  double share() const;

  const CapacityOptions& options_;
  Sampler sampler_;
};

}  // namespace entcap
