// Keys such as `waxman.nodes`, which set or sweep a setting of the network's generator.
#pragma once

#include "experiments/parameters.hpp"

namespace entcap::experiments {

/// Those of every generator.
const std::vector<Parameter>& generator_parameters();

/// Throws InputError if the entry's key belongs to a generator that did not make `network`, or if
/// its block has the override of the same name too.
void check_generator_key(const Value& entry, const Value& block, const Description& network);

}  // namespace entcap::experiments
