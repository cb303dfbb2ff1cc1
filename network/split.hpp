// Cutting long links into parts, with a repeater at each cut.
#pragma once

#include "network/description.hpp"

namespace entcap {

/// The description with each link cut that is longer than options.split_km. `whole` is what the two
/// give without the split. options.warn hears of the links that cannot be cut.
Description with_split(Description description, const ReadOptions& options, const Network& whole);

}  // namespace entcap
