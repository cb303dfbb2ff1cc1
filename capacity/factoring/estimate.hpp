// Bounds on a piece's mean capacity that need no splitting.
#pragma once

#include "capacity/factoring/piece.hpp"
#include "solvers/path_search.hpp"
#include "support/range.hpp"

namespace entcap::factoring {

/// What `routing` delivers in the mean if its paths stay fixed, and each takes the pairs that those
/// before it would leave. The piece's capacity is no less. Each demand's part is added to
/// `by_demand`, if that is given.
double mean_of_fixed_routing(Arena& arena, const Piece& piece, const PathSet& routing,
                             std::span<double> by_demand = {});

/// Both bounds. `search` has just started on the piece's fullest snapshot.
Range estimate(Arena& arena, const Piece& piece, PathSearch& search);

}  // namespace entcap::factoring
