// The defaults of capacity() that depend on more than its options.
#pragma once

#include <cstddef>

#include "entcap/methods.hpp"
#include "network/needs.hpp"

namespace entcap {

/// with_defaults() for a question with these traits.
CapacityOptions with_defaults(CapacityOptions options, const Needs& traits);

/// The bytes that each of so many computations may keep, when they share this machine.
std::size_t memory_share(int computations);

}  // namespace entcap
