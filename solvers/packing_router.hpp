// The routers that take any path value and any number of demands.
#pragma once

#include "solvers/packing/mean_guide.hpp"
#include "solvers/packing/packer.hpp"
#include "solvers/router.hpp"

namespace entcap {

/// The `paths` solver, where the flow bound does not apply.
class PackingRouter : public PathRouter {
 public:
  static constexpr Needs needs{};

  PackingRouter(const Question& question, const Deadline& deadline);

  /// The relaxation is solved and rounded even with no steps.
  Range value(const Snapshot& snapshot, Effort& effort) override;
  /// Where links hold many pairs, and under the question's own weights.
  std::optional<Range> rough_value(const LazySnapshot& snapshot, Effort& effort) override;
  const PathSet& paths() override { return *found_; }
  double bound_on_mean(std::span<const double> means) const override {
    return packer_.bound_by_prices(means);
  }
  void reweigh(std::span<const double> weights) override;
  void restart() override {
    packer_.restart();
    unsearched_ = false;
  }
  /// From now on value() takes the snapshots of this graph, whose demands are the question's.
  void assign(PathGraph graph) {
    packer_.assign(std::move(graph));
    restart();
  }

 protected:
  packing::Packer packer_;
  const PathSet* found_ = &packer_.best();

 private:
  void start(packing::Packer& packer, std::span<const int> pairs, Effort& effort) const;
  void search(packing::Packer& packer, Effort& effort) const;
  void serve_faint_demands(const Snapshot& snapshot, Effort& effort);

  /// For the demands under other weights.
  packing::Packer reweighed_;
  PathSet served_;
  /// If the last snapshot got no search, one that follows goes on from its rounding.
  Snapshot last_;
  bool unsearched_ = false;
  bool may_guide_ = false;
  std::optional<packing::MeanGuide> guide_;
  Snapshot whole_;
};

/// The `greedy` policy: take the most valuable path of any demand, remove it, and repeat.
class GreedyPackingRouter : public PackingRouter {
 public:
  using PackingRouter::PackingRouter;

  Range value(const Snapshot& snapshot, Effort& effort) override;
  std::optional<Range> rough_value(const LazySnapshot& /*snapshot*/, Effort& /*effort*/) override {
    return std::nullopt;
  }
  Routing routing(const Snapshot& snapshot, std::uint64_t steps) override;
};

}  // namespace entcap
