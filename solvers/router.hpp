// The seam between the methods, which choose snapshots, and whatever routes one of them: a solver
// of the optimum, or a policy.
#pragma once

#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "entcap/question.hpp"
#include "entcap/route.hpp"
#include "network/lazy_snapshot.hpp"
#include "network/needs.hpp"
#include "network/valuation.hpp"
#include "solvers/path_set.hpp"
#include "support/deadline.hpp"
#include "support/range.hpp"

namespace entcap {

/// What may be spent on one snapshot, and what was, in search steps of roughly 20 ns.
struct Effort {
  /// For proving the value. A first routing and bound come even with none.
  std::uint64_t steps = 0;
  /// If positive, it is enough that the range lies on one side of this.
  double threshold = 0;
  std::uint64_t spent = 0;
  /// The first routing and bound may be poor, rather than take more than this.
  std::uint64_t most_at_first = UINT64_MAX;
};

/// Routes many snapshots of one question. Use one object for each thread.
class Router {
 public:
  /// About a fiftieth of a second, in search steps.
  static constexpr std::uint64_t short_search = 1'000'000;
  /// About four seconds. An exact run solves so many snapshots that a longer proof would not save
  /// it.
  static constexpr std::uint64_t long_search = 200'000'000;

  virtual ~Router() = default;

  /// What the snapshot delivers, as far as `effort` can prove it.
  virtual Range value(const Snapshot& snapshot, Effort& effort) = 0;
  /// The same for a snapshot that is not yet drawn. A router that can do without some of its links
  /// overrides this.
  virtual Range lazy_value(const LazySnapshot& snapshot, Effort& effort) {
    return value(snapshot.whole(drawn_), effort);
  }
  /// A wider range than a value with no steps, for far less, if the router has such a way. It
  /// leaves no routing behind.
  virtual std::optional<Range> rough_value(const LazySnapshot& /*snapshot*/, Effort& /*effort*/) {
    return std::nullopt;
  }
  /// The best routing that `steps` find, with the bound that they prove. A policy gives its own
  /// routing, which claims no bound.
  virtual Routing routing(const Snapshot& snapshot, std::uint64_t steps) = 0;
  /// With several demands: adds `factor` times what each gets, without its weight, from the routing
  /// behind the last value.
  virtual void add_rates(double /*factor*/, std::span<double> /*rates*/) {}
  /// With several demands: gives them these weights, which may be 0, from the next value() on. The
  /// last one's rates must be taken first. restart() keeps the weights. routing() still reports the
  /// question's own. A router that cannot do this throws Error.
  virtual void reweigh(std::span<const double> weights);
  /// A solver may start from its last snapshot's solution, which can move the last digits. After
  /// this call, its answers depend on no earlier snapshot.
  virtual void restart() {}
  /// The range stays open only if the deadline passes, or the solver gives up.
  Range settled_value(const Snapshot& snapshot);

  /// As a number of steps: all that the solver can do before the deadline.
  static constexpr std::uint64_t no_limit = UINT64_MAX;

 private:
  Snapshot drawn_;
};

/// A router that keeps the paths behind its last value().
class PathRouter : public Router {
 public:
  PathRouter(const Question& question, const Deadline& deadline)
      : question_(question), deadline_(deadline), valuation_(question.network, question.value) {}

  virtual const PathSet& paths() = 0;

  /// After value(): a bound on the mean value of the snapshots that have no more pairs than its
  /// one, and these mean counts.
  virtual double bound_on_mean(std::span<const double> /*means*/) const { return HUGE_VAL; }

  void add_rates(double factor, std::span<double> rates) override;

  /// value(), and its paths.
  Routing routing(const Snapshot& snapshot, std::uint64_t steps) override;

 protected:
  Routing to_routing(const PathSet& paths) const;

  const Question& question_;
  const Deadline& deadline_;
  Valuation valuation_;
};

/// What holds of a question under a policy.
Traits traits_of(const Question& question, Policy policy);

/// `question` has blocks of one slot. It and the deadline must outlive the router. Throws
/// InputError if the solver or the policy cannot take the question.
std::unique_ptr<Router> make_router(const Question& question, SnapshotSolver solver, Policy policy,
                                    const Deadline& deadline);

/// The same for a question with any block, and for snapshots of in_one_slot(asked), which is
/// `one_slot`.
std::unique_ptr<Router> make_block_router(const Question& asked, const Question& one_slot,
                                          SnapshotSolver solver, Policy policy,
                                          const Deadline& deadline);
/// Throws as make_router() does.
void check_router(const Traits& traits, SnapshotSolver solver, Policy policy);
/// As make_router(), for the optimum.
std::unique_ptr<PathRouter> make_solver(const Question& question, SnapshotSolver solver,
                                        const Deadline& deadline);

}  // namespace entcap
