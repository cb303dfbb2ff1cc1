// A user's policy behind the seam of routers. Nothing that it returns is trusted.
#pragma once

#include "entcap/evaluate.hpp"
#include "network/aged_pairs.hpp"
#include "network/valuation.hpp"
#include "solvers/router.hpp"

namespace entcap {

class FunctionRouter final : public Router {
 public:
  /// `question` has blocks of one slot. It and the policy must outlive the router. Values count in
  /// multiples of `unit`. With `ages`, the snapshots that it values are those of
  /// PairAges::by_age() before that call.
  FunctionRouter(const Question& question, const PolicyFunction& policy, double unit = 1,
                 const PairAges* ages = nullptr);

  Range value(const Snapshot& snapshot, Effort& effort) override;
  Range lazy_value(const LazySnapshot& snapshot, Effort& effort) override;
  Routing routing(const Snapshot& snapshot, std::uint64_t steps) override;
  void add_rates(double factor, std::span<double> rates) override;

  /// The routing behind the last value. A policy need not give the same one twice.
  const Routing& last_routing() const { return last_; }

 private:
  void add_by_links(const Path& path, std::vector<Path>& valued);
  void add_by_nodes(const Path& path, std::vector<Path>& valued);
  /// Turns `nodes` round if they start at the demand's target.
  std::size_t demand_served_by(std::vector<std::size_t>& nodes) const;
  std::size_t best_link_between(std::size_t from, std::size_t to) const;
  std::string name_of_node(std::size_t node) const;

  const Network& network_;
  const PolicyFunction& policy_;
  double unit_;
  const PairAges* ages_;
  Valuation valuation_;
  /// By node, the highest fidelity first.
  std::vector<std::vector<std::size_t>> links_at_;
  /// The pairs that the paths so far leave on each link; negative where they take too many.
  std::vector<std::int64_t> left_;
  Routing last_;
};

}  // namespace entcap
