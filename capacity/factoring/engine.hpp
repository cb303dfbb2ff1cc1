// The recursion behind exact values and bounds.
//
// A piece is reduced, and cut where it falls apart. What is left is split into boxes: capacity
// never falls when a pair is added, so the best routing of the fullest snapshot is also the best of
// every snapshot that holds it. The other snapshots form one smaller piece for each of its edges.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include <cmath>
#include "capacity/factoring/memo.hpp"
#include "capacity/factoring/piece.hpp"
#include "entcap/route.hpp"
#include "network/needs.hpp"
#include "solvers/prover.hpp"
#include "support/deadline.hpp"

namespace entcap::factoring {

template <class Set>
class Reducer;
template <class Set>
class Structure;

/// One object serves one thread. Whenever and however it is stopped, its results are bounds.
class Engine {
 public:
  /// Splitting into boxes needs monotonicity. Taking out a common gain, contraction, the product
  /// over blocks and the bounds on a piece all need a product, and two terminals.
  static constexpr Needs needs{.product_value = true, .one_demand = true, .monotone = true};

  Engine(LossScale scale, Memo& memo, const Deadline& deadline,
         SnapshotSolver solver = SnapshotSolver::paths);

  /// The mean capacity of any piece that fits_engine(). A part whose
  /// uncertainty, times its probability, is within `tolerance` is bounded and not split.
  Range evaluate(const Piece& piece, double tolerance = 0);
  /// evaluate() for about a hundredth of a second, which settles a small network before any plan or
  /// bound is prepared. stopped() then says whether that fell short.
  Range try_briefly(const Piece& piece);
  /// evaluate() for a piece that a shortcut was shown.
  Range evaluate_reduced(const Piece& piece) { return value_of(piece, HUGE_VAL); }

  /// Asked first about each reduced piece; an answer stands for the piece's value.
  std::function<std::optional<Range>(const Piece&)> shortcut;
  /// Told of each piece whose value took at least `notable_work` solved snapshots.
  std::function<void(const Key&, const Range&, std::uint64_t work)> on_notable;
  std::uint64_t notable_work = 0;

  /// Stops, as at the deadline, after this many more snapshots.
  void set_budget(std::uint64_t snapshots);
  bool stopped() const { return stopped_; }
  /// Whether some piece was bounded because the recursion had grown too deep or too large.
  bool overflowed() const { return overflowed_; }
  std::uint64_t snapshots_solved() const { return solved_; }

 private:
  /// The routing needs `pairs` pairs on `edge`.
  struct Need {
    int edge;
    int pairs;
  };

  /// `weight` is the piece's probability and gain, divided by the tolerance.
  Range value_of(const Piece& piece, double weight);
  Range refine(const Piece& piece, double weight);
  /// After the deadline, the open boxes are still looked up or estimated, but only for a moment.
  bool out_of_grace();
  void solve_fullest(const Piece& piece);
  std::span<Need> needs_of(const Piece& piece);

  template <class Set>
  Range decompose(Reducer<Set>& graph, double weight);
  template <class Set>
  Range add_strands(const Reducer<Set>& graph, const Structure<Set>& structure, double weight);
  template <class Set>
  std::optional<Range> multiply_blocks(const Reducer<Set>& graph, const Structure<Set>& structure,
                                       double weight);
  template <class Set>
  Range split_by_routing(const Piece& piece, double weight);
  template <class Set>
  Range split_edge(const Piece& piece, int edge, int at, double weight);
  template <class Set>
  Range restricted(const Reducer<Set>& graph, int edge, int from, int to, double weight);

  LossScale scale_;
  Memo& memo_;
  const Deadline& deadline_;
  SnapshotSolver solver_;
  Arena arena_;
  PathSearch search_;
  Prover prover_;
  std::vector<LossyLink> links_;
  std::vector<int> fullest_;
  std::vector<int> used_;
  std::uint64_t solved_ = 0;
  std::uint64_t last_solve_ = UINT64_MAX;
  std::size_t counts_since_clock_ = 0;
  std::optional<Deadline> grace_;
  int depth_ = 0;
  bool stopped_ = false;
  bool overflowed_ = false;
};

}  // namespace entcap::factoring
