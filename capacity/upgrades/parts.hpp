// The parts of upgrades(). Links and repeaters come back in the network's order, and values in the
// unit of the run's Problem.
#pragma once

#include <optional>
#include <vector>

#include <memory>
#include "capacity/run.hpp"
#include "entcap/upgrades.hpp"

namespace entcap {

/// The nodes that swap: those with a link, but for the users of an only demand, and users without a
/// q.
std::vector<std::size_t> repeaters_of(const Network& network);

/// Whether some link can hold no pair, or some repeater has q = 0.
bool has_dead_parts(const Question& question);

/// Whether the link purifies, or could fill its memories if it had one more channel. Its channels
/// then do not add their pairs independently.
bool drops_pairs(const Link& link, const Block& block);
/// C is then linear in the link's p.
inline bool has_one_try(const Link& link, const Block& block) {
  return link.channels == 1 && block.slots == 1;
}
bool has_fidelity_slope(const Question& question, const Link& link);

double p_after_one_db(const Link& link);

/// A slope in the link's p is the sum of `factor` × the change from its own p to `p`.
struct StepInP {
  double factor;
  double p;
};
std::vector<StepInP> steps_in_p(const Link& link, const Block& block);

/// A q next to `q`: above it, unless that would pass 1. C is piecewise linear in one q, so the
/// slope between the two is the derivative, unless a routing overtakes another within this one
/// millionth.
double nudged(double q);
inline constexpr double nudge = 0x1p-20;

/// The question with each limit on fidelity so much lower that no nudge takes a path across it that
/// was at or above it. Nothing if there is no such limit, or no slope in the fidelity is wanted.
std::optional<Question> with_lenient_limits(const Question& question);

/// Finds figures in one turn, or goes on with them in several.
class UpgradesWay {
 public:
  virtual ~UpgradesWay() = default;
  virtual Stop work(const Run& run) = 0;
  /// Whether there is a result(): for an exact way, only once it has finished.
  virtual bool has_result() const = 0;
  virtual Upgrades result() const = 0;
};

/// The capacity, links and repeaters. It gives up early if the network's own capacity shows that
/// they would take more than `seconds`.
std::unique_ptr<UpgradesWay> exact_upgrades(const Run& run, const Question& asked, double seconds);

/// Every figure, from one pass over one set of samples. Without derivatives, the links and the
/// repeaters mean nothing. `options` must outlive it.
std::unique_ptr<UpgradesWay> sampled_upgrades(const CapacityOptions& options, const Question& asked,
                                              bool with_derivatives);

/// These two give up after a second or so, or at the deadline.
std::optional<double> exact_connection(const Run& run);
std::optional<std::vector<CapacityBin>> exact_distribution(const Run& run);

}  // namespace entcap
