// Counting snapshots, and dropping their useless links.
#pragma once

#include <vector>

#include "entcap/network.hpp"

namespace entcap {

/// The base-10 logarithm of the number of snapshots: of the product of channels + 1.
double log10_snapshot_count(const Network& network);

/// Marks the demand's users, and the nodes on simple paths between them in the snapshot.
std::vector<bool> nodes_on_paths(const Network& network, const Snapshot& snapshot,
                                 const Demand& demand);

/// `snapshot` with 0 pairs on each link that lies on no demand's simple path of positive gain. The
/// capacity stays the same. All zeros means that no target can be reached.
Snapshot without_useless_links(const Network& network, const Snapshot& snapshot);

}  // namespace entcap
