// The routers that take any path value and any number of demands.
#pragma once

#include "solvers/packing/packer.hpp"
#include "solvers/router.hpp"

namespace entcap {

/// The `paths` solver, where the flow bound does not apply.
class PackingRouter : public Router {
 public:
  static constexpr Needs needs{};

  PackingRouter(const Question& question, const Deadline& deadline);

  /// The relaxation is solved and rounded even with no steps.
  Range value(const Snapshot& snapshot, Effort& effort) override;
  Routing routing(const Snapshot& snapshot, std::uint64_t steps) override;
  void add_rates(double factor, std::span<double> rates) const override;
  void restart() override { packer_.restart(); }

 protected:
  Routing found_routing() const;

  const Question& question_;
  const Deadline& deadline_;
  Valuation valuation_;
  packing::Packer packer_;
};

/// The `greedy` policy: take the most valuable path of any demand, remove it, and repeat.
class GreedyPackingRouter final : public PackingRouter {
 public:
  using PackingRouter::PackingRouter;

  Range value(const Snapshot& snapshot, Effort& effort) override;
  Routing routing(const Snapshot& snapshot, std::uint64_t steps) override;
};

}  // namespace entcap
