#pragma once

#include <cstdint>
#include <optional>

#include "entcap/network.hpp"

namespace entcap {

/// How far apart two end users are. Both are empty for several demands, and if no links join them.
struct Separation {
  /// The fewest links.
  std::optional<std::uint64_t> hops;
  /// The shortest fibre. A link with no length counts as the great circle between its ends; if they
  /// have no coordinates either, this is empty.
  std::optional<double> km;
};

Separation separation_of(const Network& network);

}  // namespace entcap
