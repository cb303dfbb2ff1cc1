// The defaults of capacity() that depend on more than its options.
#pragma once

#include <cstddef>

#include "entcap/methods.hpp"
#include "network/needs.hpp"

namespace entcap {

/// with_defaults() for a question with these traits.
CapacityOptions with_defaults(CapacityOptions options, const Traits& traits);

}  // namespace entcap
