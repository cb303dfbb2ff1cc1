// A routing policy beside the optimum, on the same snapshots.
//
//   const auto direct = [](const entcap::Network& network, const entcap::Snapshot& snapshot) {
//     std::vector<entcap::Path> paths;
//     if (snapshot[0] > 0) paths.push_back({.nodes = {network.source(), network.target()}});
//     return paths;
//   };
//   const entcap::PolicyEvaluation verdict = entcap::evaluate({network}, direct);
//   if (verdict.policy.paired_share) use(verdict.policy.paired_share->value, verdict.worst);
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "entcap/capacity.hpp"
#include "entcap/question.hpp"
#include "entcap/routing.hpp"

namespace entcap {

/// Chooses the paths for one snapshot of `network`, which is that of in_one_slot(question). It is
/// called from several threads at once, unless CapacityOptions::threads is 1.
///
/// A path needs its `links` and `demand`, or else only its `nodes`, from either end of a demand.
/// Between two nodes it then takes a free pair of the highest fidelity. Its `count` is read too.
using PolicyFunction =
    std::function<std::vector<Path>(const Network& network, const Snapshot& snapshot)>;

struct EvaluationOptions {
  /// The method is `automatic`, `exact`, `enumerate` or `sample`. `automatic` goes through every
  /// snapshot if that fits into the time limit, or into the number of samples where that is set,
  /// and else samples. The gap is for the optimum's interval and for the width of the share's.
  /// The other methods can keep a checkpoint, which cannot tell one function from another, and
  /// share their work with a team, of which only the leader gets the worst snapshots.
  CapacityOptions capacity;
  /// The size of PolicyEvaluation::worst.
  std::size_t worst = 5;
};

/// A snapshot on which a policy falls short.
struct LostSnapshot {
  Snapshot snapshot;
  /// The policy's routing, and the best one.
  Routing routing;
  Routing best;

  double loss() const { return best.capacity - routing.capacity; }
  bool operator==(const LostSnapshot&) const = default;
};

struct PolicyEvaluation {
  /// Its `paired_share` is the policy's share of the optimum, unless the optimum is 0 or unknown.
  CapacityResult policy;
  CapacityResult optimum;
  /// Of the snapshots that were seen, those with the largest loss first, and then those with the
  /// fewest pairs.
  std::vector<LostSnapshot> worst;

  bool operator==(const PolicyEvaluation&) const = default;
};

/// With several demands this compares the weighted totals, and refuses Objective::fair. Throws
/// InputError, with the snapshot, if the paths do not fit one.
PolicyEvaluation evaluate(const Question& question, const PolicyFunction& policy,
                          const EvaluationOptions& options = {});
/// The same for options.capacity.policy.
PolicyEvaluation evaluate_built_in(const Question& question, const EvaluationOptions& options);

/// The routing that evaluate() makes of a policy's paths, with the same checks.
Routing routing_from_paths(const Question& question, const Snapshot& snapshot,
                           const std::vector<Path>& paths);

/// capacity_of(). An estimate for a policy comes from one run with the optimum, on the same
/// snapshots, and is its `paired_share` times its `paired_optimum`. Those two are empty for the
/// fair rate of several demands, and for a checkpoint of the policy alone.
CapacityResult capacity_with_share(const Question& question, const CapacityOptions& options = {});

}  // namespace entcap
