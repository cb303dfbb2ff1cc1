// Counting snapshots, and dropping their useless links.
#pragma once

#include <vector>

#include "entcap/network.hpp"

namespace entcap {

/// The base-10 logarithm of the number of snapshots: of the product of channels + 1.
double log10_snapshot_count(const Network& network);

/// `snapshot` with 0 pairs on each link that lies on no simple source-target path of positive
/// gain. The capacity stays the same. All zeros means that the target cannot be reached.
Snapshot without_useless_links(const Network& network, Snapshot snapshot);

}  // namespace entcap
