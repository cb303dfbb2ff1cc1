#pragma once

#include "capacity/factoring/piece.hpp"
#include "solvers/path_search.hpp"

namespace entcap::factoring {

/// Replaces the search's routing of the piece's fullest snapshot, and its bound, with CBC's.
void reroute_by_cbc(const Piece& piece, PathSearch& search, const Deadline& deadline);

}  // namespace entcap::factoring
