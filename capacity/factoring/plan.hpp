// Cuts the recursion at a few thousand pieces: the units that threads and ranks share, and that a
// checkpoint records. The cut depends on the network alone.
#pragma once

#include <functional>
#include <vector>

#include <cmath>
#include "capacity/factoring/piece.hpp"
#include "support/deadline.hpp"
#include "support/range.hpp"

namespace entcap::factoring {

class Plan {
 public:
  /// `root` must outlive the plan. If the deadline passes, the cut is coarser than usual.
  Plan(const Piece& root, LossScale scale, const Deadline& deadline,
       const std::function<void()>& between_passes);

  /// In an order that has nothing to do with their cost, so that the first foretell the rest.
  const std::vector<Piece>& units() const { return units_; }
  /// The root's value, from the units' values; only bounds on it if the deadline passes.
  Range combine(const std::function<Range(const Piece&)>& value_of_unit,
                const Deadline& deadline) const;
  std::uint64_t snapshots_solved() const { return solved_; }

 private:
  /// Makes the pieces of at most `size` the units, unless there are far too many.
  bool cut_at(double size, const Deadline& deadline);

  const Piece& root_;
  LossScale scale_;
  Arena arena_;
  double unit_size_ = HUGE_VAL;
  std::vector<Piece> units_;
  std::uint64_t solved_ = 0;
};

}  // namespace entcap::factoring
