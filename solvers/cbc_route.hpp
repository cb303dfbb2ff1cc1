#pragma once

#include "entcap/network.hpp"
#include "entcap/routing.hpp"
#include "entcap/solve.hpp"
#include "network/valuation.hpp"
#include "solvers/router.hpp"
#include "support/deadline.hpp"

namespace entcap {

/// The time that `deadline` leaves, and its interrupt.
inline SolveOptions options_until(const Deadline& deadline) {
  SolveOptions options{.interrupt = deadline.interrupt()};
  if (deadline.left() != Deadline::never) options.time_limit = deadline.left();
  return options;
}

/// Routes a snapshot by CBC on the linear form. `optimal` means proven to CBC's tolerances, and
/// `upper` allows for those: it then lies cbc_allowance above `capacity`. After a limit, or for a
/// snapshot of more than 100,000 turns, the routing is the best one found and `upper` still holds.
Routing route_with_cbc(const Network& network, const Snapshot& snapshot,
                       const SolveOptions& options = {});

/// The `cbc` solver: CBC on the form milp where that can state the question, and else on the form
/// paths.
class CbcRouter final : public PathRouter {
 public:
  static constexpr Needs needs{};

  CbcRouter(const Question& question, const Deadline& deadline);

  /// Gives CBC's whole search, whatever the steps. A proven value comes back as exact,
  /// and capacity() adds the allowance once, at the end.
  Range value(const Snapshot& snapshot, Effort& effort) override;
  Routing routing(const Snapshot& snapshot, std::uint64_t steps) override;
  const PathSet& paths() override { return paths_; }

 private:
  /// These leave their routing in `paths_`, and return a bound.
  double solve_milp(const Network& plain, const Snapshot& snapshot, const SolveOptions& options);
  double solve_paths(const Snapshot& snapshot, SolveOptions options);

  /// The network with one plain demand, if every path is worth a multiple of its gain.
  std::optional<Network> plain_;
  PathSet paths_;
};

}  // namespace entcap
