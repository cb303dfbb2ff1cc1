// The defaults of capacity() that depend on more than its options.
#pragma once

#include <cstddef>

#include "entcap/methods.hpp"
#include "entcap/settings.hpp"
#include "network/needs.hpp"

namespace entcap {

/// The part of the table of settings that CapacityOptions holds.
const std::vector<Setting>& run_settings();

/// with_defaults() for a question with these traits.
CapacityOptions with_defaults(CapacityOptions options, const Traits& traits);

}  // namespace entcap
