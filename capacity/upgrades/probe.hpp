// What one sampled snapshot says of each figure of upgrades().
//
// For a link with X of c channels up, let D- be what its last pair is worth and D+ what one more
// would be. Then p ∂C/∂p = E[X D-], (1 - p) ∂C/∂p = E[(c - X) D+], and one more channel gains p
// E[D+]. That needs a binomial X: count_changes.hpp has the general case.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "capacity/run.hpp"
#include "capacity/sampling/design.hpp"
#include "capacity/upgrades/count_changes.hpp"

namespace entcap {

/// The figures' numbers. Links and repeaters are those of the question as it was asked.
struct Figures {
  static constexpr std::size_t capacity = 0;
  static constexpr std::size_t connected = 1;
  /// What any link may gain or lose beyond its own samples, for a probe that passes over the unused
  /// ones.
  static constexpr std::size_t unused_links = 2;

  std::size_t by_p(std::size_t link) const { return 3 + 4 * link; }
  std::size_t extra_channel(std::size_t link) const { return by_p(link) + 1; }
  std::size_t by_fidelity(std::size_t link) const { return by_p(link) + 2; }
  /// `place` is an index into `repeaters`.
  std::size_t by_q(std::size_t place) const {
    return by_p(asked.network.links().size()) + 3 * place;
  }
  std::size_t by_swap_quality(std::size_t place) const { return by_q(place) + 1; }
  /// What stands in for a slope in a fidelity or a swap's quality, where C jumps.
  static std::size_t jump_of(std::size_t slope) { return slope + 1; }
  /// Without the gains from 1 dB, which a link with one try does not need.
  std::size_t count() const { return by_q(repeaters.size()); }
  std::size_t one_db(std::size_t link) const { return count() + link; }

  const LinkChanges& changes_of(std::size_t link) const {
    static const LinkChanges none;
    return link < changes.size() ? *changes[link] : none;
  }

  const Question& asked;
  std::vector<std::size_t> repeaters;
  /// By link. Empty where the pairs have ages, or no link needs them.
  std::vector<std::shared_ptr<const LinkChanges>> changes;
};

/// One object serves one thread.
class Probe {
 public:
  /// Takes a figure's number and its sample. Returns false once the deadline has passed.
  using Take = std::function<bool(std::size_t figure, const Range& sample)>;

  virtual ~Probe() = default;
  /// As Router::restart().
  virtual void restart() {}
  /// Solves the snapshot and returns its value.
  virtual Range look_at(const LazySnapshot& snapshot) = 0;
  /// Right after look_at(): gives the samples of the links and the repeaters, but for those that
  /// are 0. `weight` is the snapshot's, and is not yet in the samples.
  virtual void differentiate(const LazySnapshot& snapshot, double weight, Random& random,
                             const Take& take) = 0;
};

struct ProbeKind {
  std::function<std::unique_ptr<Probe>()> make;
  /// By figure, those of 1 dB too: the most that a weighted sample can be.
  std::vector<double> ranges;
  /// About the solves of one sample.
  double solves = 1;
};

/// For the product of q between one pair of users, in one slot: the flow shows which changes cannot
/// matter.
ProbeKind flow_probes(const Run& run, const Figures& figures, const Design& design);
/// The same for plain draws on a large network, where each snapshot tries only some of the links
/// that it uses.
ProbeKind sparse_probes(const Run& run, const Figures& figures, const Design& design);
/// For any question: every change is solved again.
ProbeKind packing_probes(const Run& run, const Figures& figures, const Design& design);

/// For a problem whose ages are drawn. Its figures are those of the best routings found.
ProbeKind aged_probes(const Run& run, const Figures& figures, const Design& design);

/// What a larger snapshot is worth more than a smaller one.
inline Range difference(const Range& larger, const Range& smaller) {
  return {std::max(0.0, larger.lower - smaller.upper), std::max(0.0, larger.upper - smaller.lower)};
}

/// Gives the samples of ∂C/∂p, of one more channel and of 1 dB, for a block of one slot.
bool take_link(const Figures& figures, std::size_t link, int pairs, bool planted, PairWorth& worth,
               Random& random, const Probe::Take& take);
/// Gives those of the link's changes alone.
bool take_changes(const Figures& figures, std::size_t link, int pairs, bool sees_zero,
                  PairWorth& worth, Random& random, const Probe::Take& take);
/// What a cleaner link gains by its count alone.
Range count_by_fidelity(const Figures& figures, std::size_t link, int pairs, bool sees_zero,
                        PairWorth& worth, Random& random);

/// The most that one pair more or less can change a weighted sample by.
double range_of_a_pair(const Run& run, const Figures& figures, const Design& design);
/// The ranges of the samples of take_link() and count_by_fidelity(), of the capacity, of the
/// connection and of ∂C/∂q.
std::vector<double> usual_ranges(const Run& run, const Figures& figures, const Design& design);
/// Sets those that the link has a change for.
void set_ranges_of_changes(const Figures& figures, std::size_t link, bool sees_zero, double pair,
                           std::vector<double>& ranges);

}  // namespace entcap
