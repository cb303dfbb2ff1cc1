// Signs that a network's links are too long for its repeaters, or that its lengths are in another
// unit. Each function gives the text of a warning, or nothing. `network` is what build_network()
// made of `options` and of `description`, which is as_built().
#pragma once

#include <optional>
#include <string>

#include "network/description.hpp"

namespace entcap {

/// For lengths that are far longer than the coordinates allow, or that leave most links with next
/// to no p.
std::optional<std::string> advice_on_lengths(const Network& network, const Description& description,
                                             const ReadOptions& options);

/// For a capacity that is next to nothing, and mostly through the loss in its lengths of fibre. It
/// says nothing where advice_on_lengths() has spoken.
std::optional<std::string> advice_on_capacity(double capacity, const Network& network,
                                              const Description& description,
                                              const ReadOptions& options);

}  // namespace entcap
