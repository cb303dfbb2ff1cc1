// The values of an experiment's key `demands`.
#pragma once

#include <string>

#include "experiments/variables.hpp"
#include "network/node_names.hpp"

namespace entcap::experiments {

/// Reads the name of a table, or a list such as [[A, B], {source: C, target: D, weight: 2}].
Choice read_demands(const Value& value, const Description& network, const NodeNames& names);

}  // namespace entcap::experiments
