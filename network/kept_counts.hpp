// The distribution of the pairs that a link has left after its memories and its purification, if
// its pairs are all of one fidelity.
#pragma once

#include "network/pair_counts.hpp"

namespace entcap {

CountDistribution kept_distribution(const Link& link, const Block& block);

}  // namespace entcap
