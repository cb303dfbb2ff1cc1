// Proves a routing of the flow search optimal. That search is the quicker while a routing has few
// paths; the packing solver does not mind their number. The two take turns, with growing budgets.
#pragma once

#include <cstdint>

#include "solvers/packing/packer.hpp"
#include "solvers/path_search.hpp"

namespace entcap {

/// One object serves one PathSearch.
class Prover {
 public:
  /// Goes on from PathSearch::start() until the routing is proven, or about `steps` are spent, and
  /// returns the steps spent. With a positive `threshold` it stops once the search's range lies on
  /// one side of that.
  std::uint64_t prove(PathSearch& search, std::uint64_t steps, const Deadline& deadline,
                      double threshold = 0);
  /// The packing solver, on the search's present graph.
  packing::Packer& packer(PathSearch& search);
  void restart() { packer_.restart(); }

 private:
  void offer_packing(PathSearch& search);

  packing::Packer packer_;
  /// Which of the search's graphs the packer has.
  std::uint64_t graph_number_ = 0;
  std::vector<Loss> losses_;
  PathSet paths_;
};

/// Whether the search's flow has so many paths that the packing solver should go first.
bool has_many_paths(PathSearch& search);

}  // namespace entcap
