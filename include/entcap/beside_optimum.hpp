// A policy, or a routing from elsewhere, set beside the optimum.
//
//   const entcap::CapacityReport report =
//       entcap::capacity_beside_optimum(question, {.policy = entcap::Policy::greedy});
//   if (const auto share = report.share_of_optimum()) use(*share);
#pragma once

#include <optional>

#include "entcap/capacity.hpp"
#include "entcap/question.hpp"
#include "entcap/route.hpp"

namespace entcap {

/// `value` / `optimum`, and at most 1: no policy beats the optimum, so a larger ratio is rounding
/// or the noise of two estimates. It is empty if either is unknown, or if the optimum is 0.
std::optional<double> share_of(std::optional<double> value, std::optional<double> optimum);

/// For a policy and an optimum from separate runs: makes the ratio of the two its `paired_share`,
/// unless it has one that is more certain. A result with a `paired_optimum` is left as it is.
void refine_share(CapacityResult& policy, const CapacityResult& optimum);

struct CapacityReport {
  /// The capacity under `policy`.
  CapacityResult result;
  Policy policy = Policy::optimal;
  /// The capacity under the best routing; empty when `result` is that already.
  std::optional<CapacityResult> optimum;
  /// The processes that shared the work, and the seconds that their team has worked so far.
  int ranks = 1;
  double work_seconds = 0;

  /// The result's paired share if it has one.
  std::optional<double> share_of_optimum() const;
  bool operator==(const CapacityReport&) const = default;
};

/// capacity_with_share(), and under a policy the optimum too. Where the two do not come from one
/// run, the optimum goes first and gets 30% of the time limit, but 10 seconds at most.
CapacityReport capacity_beside_optimum(const Question& question,
                                       const CapacityOptions& options = {});

struct RoutingReport {
  Routing routing;
  /// The policy that chose it. A routing from elsewhere counts as a try at the optimum.
  Policy policy = Policy::optimal;
  /// The snapshot's capacity, where that is proven.
  std::optional<double> optimum;

  std::optional<double> share_of_optimum() const;
  bool operator==(const RoutingReport&) const = default;
};

/// The routing of options.policy, and the snapshot's optimum, for which the time limit is. Beside a
/// policy that is 10 seconds unless it is set.
RoutingReport routing_beside_optimum(const Question& question, const Snapshot& snapshot,
                                     const RouteOptions& options = {});

/// The same for a routing from elsewhere, such as read_routing(); options.policy is not used.
/// Throws InputError unless the routing passes check_routing_of().
RoutingReport compare_with_optimum(const Question& question, const Snapshot& snapshot,
                                   const Routing& routing, const RouteOptions& options = {});

}  // namespace entcap
