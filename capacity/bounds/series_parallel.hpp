// The exact mean capacity of a series-parallel network, in a time that is polynomial in its
// channels.
//
// The best routing of two parts in a row joins the k-th best path of one to the k-th best of the
// other, and that of two parts side by side merges their lists. The parts are independent. So it is
// enough to know, for each k and each loss, the chance that a part has k paths within that loss.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "capacity/factoring/piece.hpp"
#include "support/deadline.hpp"

namespace entcap {

class SeriesParallel {
 public:
  /// Gives nothing unless the edges reduce to one, from the source to the target.
  static std::optional<SeriesParallel> of(std::span<const factoring::Edge> edges);

  /// The mean capacity, but for rounding down where a part has very many losses. Gives 0 if the
  /// deadline passes.
  double mean_capacity(LossScale scale, const Deadline& deadline) const;

 private:
  /// Makes a new part of two earlier ones. The first parts are the edges.
  struct Join {
    std::size_t first;
    std::size_t second;
    bool in_series;
  };

  std::vector<factoring::Edge> edges_;
  std::vector<Join> joins_;
};

}  // namespace entcap
