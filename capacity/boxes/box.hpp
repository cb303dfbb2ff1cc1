// Splitting the snapshots into boxes, for any path value and any number of demands.
//
// A box gives each link a range of counts. Capacity never falls when a pair is added, so the best
// routing of the box's fullest snapshot is also the best of each of its snapshots that holds that
// routing. The others form one smaller box for each link of the routing.
#pragma once

#include <vector>

#include "capacity/boxes/yield.hpp"
#include "capacity/run.hpp"
#include "solvers/router.hpp"

namespace entcap {

struct Box {
  Snapshot low;
  Snapshot high;
  double chance = 1;

  /// The base-2 logarithm of the number of its snapshots.
  double undecided_bits() const;

  static auto members(auto& self) { return std::tie(self.low, self.high, self.chance); }
};

/// The distribution of each link's count. It needs a Problem that is tabulated.
class LinkTables {
 public:
  explicit LinkTables(const Problem& problem);

  const factoring::Pairs& operator[](std::size_t link) const { return *pairs_[link]; }
  /// The link's count, given that the snapshot lies in the box.
  const factoring::Pairs* within(const Box& box, std::size_t link, factoring::Arena& arena) const;
  Box all_snapshots() const;

 private:
  factoring::Arena arena_;
  std::vector<const factoring::Pairs*> pairs_;
};

/// One object serves one thread.
class BoxSplitter {
 public:
  static constexpr Needs needs{.monotone = true};

  BoxSplitter(const Run& run, const LinkTables& tables);

  /// Solves the box's fullest snapshot with so many steps, for the two calls below, and returns its
  /// value.
  Range solve(const Box& box, std::uint64_t steps);
  /// Bounds on what the box adds to C.
  Yield bounds(const Box& box);
  /// Returns what the snapshots that hold the routing add to C, and appends the boxes of the
  /// others.
  Yield split(const Box& box, std::vector<Box>& smaller);

 private:
  void append(Box box, std::vector<Box>& smaller) const;

  const Problem& problem_;
  const LinkTables& tables_;
  std::unique_ptr<PathRouter> solver_;
  Snapshot fullest_;
  Range value_;
  std::vector<int> used_;
  factoring::Arena arena_;
};

}  // namespace entcap
