// The routers for a block in which the ages of pairs matter.
#pragma once

#include <memory>

#include "network/aged_pairs.hpp"
#include "solvers/router.hpp"

namespace entcap {

/// What the snapshots of value() and lazy_value() are. Those of routing() are always by age.
enum class AgedSnapshots {
  /// Those of in_one_slot().
  by_age,
  /// A random one says which links are up, and the ages are drawn from its key. Any other has the
  /// numbers of PairAges::outcomes().
  by_link,
};

std::unique_ptr<Router> make_aged_router(std::shared_ptr<const PairAges> ages,
                                         AgedSnapshots snapshots, Policy policy,
                                         const Deadline& deadline);

/// For the snapshots of a block's counts, if the pairs decay so little that it will do to take them
/// all as fresh for the upper end, and all as oldest for the lower one. `fresh` has one slot.
std::unique_ptr<Router> make_slight_decay_router(const Question& fresh, double noise_of_oldest,
                                                 const Deadline& deadline);

}  // namespace entcap
