// The exact mean of a box, for any path value and any number of demands, from a list of all paths
// of positive value.
//
// The recursion splits into boxes, as the engine for products does, but keeps no graph: a piece is
// a list of paths, each a set of links and a value. None of its reductions asks what a value is
// made of.
//
// - A link's count is capped at that of a link which all its paths also use. If it surely has that
// many, it is dropped.
// - Links with the same paths are one link, which holds the least of their counts.
// - A path is dropped if another is worth as much and uses only links of its own.
// - Groups of paths that share no link add their means.
#pragma once

#include <memory>
#include <optional>

#include "capacity/boxes/box.hpp"
#include "capacity/factoring/memo.hpp"

namespace entcap {

/// Every path of positive value. Links that lie on the same paths form one group.
struct PathList {
  struct Entry {
    std::vector<int> groups;
    double value = 0;
    int demand = 0;
  };

  /// Gives nothing if the paths or their links are too many, or the run asks for another solver
  /// than the `paths` solver, whose search over a list this feeds.
  static std::optional<PathList> of(const Run& run, const Deadline& deadline);

  std::vector<std::vector<int>> groups;
  /// The most valuable first.
  std::vector<Entry> paths;
  std::vector<double> weights;
};

/// One object serves one thread. Threads, and runs on related questions, may share the memo.
class PathFactoring {
 public:
  static constexpr Needs needs{.monotone = true};

  static std::unique_ptr<PathFactoring> make(const PathList& list, const LinkTables& tables,
                                             factoring::Memo& memo, const Deadline& deadline);
  virtual ~PathFactoring() = default;

  /// What the box adds to C. Gives nothing if that would take more than `most_solves`, or the
  /// deadline passes; the memo then keeps the finished parts.
  virtual std::optional<Yield> evaluate(const Box& box, std::uint64_t most_solves) = 0;
};

}  // namespace entcap
