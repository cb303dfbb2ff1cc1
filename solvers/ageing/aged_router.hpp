// The routers for a block in which the ages of pairs matter. They take snapshots of
// in_one_slot(question). A lazy snapshot may instead say only which links hold a pair, and the ages
// are then drawn from its key.
#pragma once

#include <memory>

#include "network/aged_pairs.hpp"
#include "solvers/router.hpp"

namespace entcap {

/// `question` is the one that was asked, and must outlive the router, as must the deadline.
std::unique_ptr<Router> make_aged_router(const Question& question, std::shared_ptr<const PairAges> ages,
                                         Policy policy, const Deadline& deadline);

/// For the snapshots of a block's counts, if the pairs decay so little that it will do to take them
/// all as fresh for the upper end, and all as oldest for the lower one. `fresh` has one slot.
std::unique_ptr<Router> make_slight_decay_router(const Question& fresh, double noise_of_oldest,
                                                 const Deadline& deadline);

}  // namespace entcap
