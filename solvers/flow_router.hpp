// The routers that rest on shortest paths and flows, where a path's value is its product of q.
#pragma once

#include <optional>

#include "network/valuation.hpp"
#include "solvers/lazy/lazy_solver.hpp"
#include "solvers/prover.hpp"
#include "solvers/router.hpp"

namespace entcap {

/// What the two below share.
class LossGraphRouter : public PathRouter {
 public:
  static constexpr Needs needs{.product_value = true, .one_demand = true};

  LossGraphRouter(const Question& question, const Deadline& deadline);

  const PathSet& paths() override;

 protected:
  /// Null where it is quicker to draw every link.
  LazySolver* lazy_solver();

  /// What a path of gain 1 is worth.
  double factor_;
  LossGraph graph_;
  PathSearch search_;
  /// The paths behind the last value, in units of gain.
  const PathSet* found_ = &search_.best();

 private:
  PathSet scaled_;
  bool suits_lazy_draws_;
  std::optional<LazySolver> lazy_;
};

/// The `paths` solver: the search that flows bound, with the packing solver behind it.
class FlowRouter final : public LossGraphRouter {
 public:
  using LossGraphRouter::LossGraphRouter;

  Range value(const Snapshot& snapshot, Effort& effort) override;
  Range lazy_value(const LazySnapshot& snapshot, Effort& effort) override;
  Routing routing(const Snapshot& snapshot, std::uint64_t steps) override;
  void restart() override;

 private:
  Prover prover_;
  /// The snapshots with many paths that the flow bound has failed to prove, less those that it has.
  int flow_failures_ = 0;
};

/// The `greedy` policy: take the path of highest gain, remove it, and repeat.
class GreedyFlowRouter final : public LossGraphRouter {
 public:
  using LossGraphRouter::LossGraphRouter;

  Range value(const Snapshot& snapshot, Effort& effort) override;
  Range lazy_value(const LazySnapshot& snapshot, Effort& effort) override;
  Routing routing(const Snapshot& snapshot, std::uint64_t steps) override;

 private:
  PathSet paths_;
};

}  // namespace entcap
