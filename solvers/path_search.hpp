// The `paths` solver: one snapshot's best routing, by a search that flows bound.
#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <vector>

#include "solvers/min_cost_flow.hpp"
#include "support/deadline.hpp"
#include "support/range.hpp"

namespace entcap {

/// One object serves one thread. It allocates nothing once it has warmed up.
class PathSearch {
 public:
  /// A routing within this share of a bound counts as meeting it.
  static constexpr double tolerance = 1e-13;

  MinCostFlow& flow() { return flow_; }

  /// Finds a good routing and a bound, without branching. `pairs` must stay as it is until the
  /// last call of branch(). With `single_path`, the routing is the best path alone.
  void start(std::span<const int> pairs, bool single_path = false);
  /// Goes on from start() for at most `budget` steps, until the routing is proven optimal. With
  /// a positive `threshold`, it only finds out whether some routing is worth more than that.
  void branch(std::uint64_t budget, const Deadline& deadline, double threshold = 0);
  /// Takes a routing and a bound that were found elsewhere, where they are better. With `optimal`,
  /// the routing counts as proven, and the bound stays as the allowance for that proof.
  void offer(const PathSet& paths, double upper, bool optimal = false);
  /// Takes them even where they are not.
  void replace(const PathSet& paths, double upper) {
    best_ = paths;
    upper_ = upper;
  }

  const PathSet& best() const { return best_; }
  double upper() const { return upper_; }
  bool proven() const { return proven_elsewhere_ || beaten(upper_); }
  /// Exact when the search itself has proven the routing.
  Range range() const { return {best_.value(), beaten(upper_) ? best_.value() : upper_}; }
  std::span<const int> pairs() const { return snapshot_; }
  /// The steps that the last branch() took.
  std::uint64_t spent() const { return spent_; }

 private:
  /// What a path's beginning commits a routing to.
  struct Detour {
    /// The least loss of the whole path.
    Loss least;
    /// The least that a flow holding it costs beyond the cheapest.
    Loss excess;
  };
  /// A simple path from the source, as far as one node.
  struct Stop {
    int node;
    const Arc* next;
    Loss loss;
    Detour detour;
  };
  /// What the choice of one path needs to keep while later paths are chosen.
  struct Level {
    std::vector<FlowStep> steps;
    std::vector<Loss> potentials;
    std::vector<Loss> to_target;
    std::vector<char> visited;
    std::vector<Stop> stops;
    std::vector<int> links;
    Loss floor = 0;
  };

  bool beaten(double bound) const { return bound <= best_.value() * (1 + tolerance); }
  /// Whether the search may pass over routings with this bound.
  bool hopeless(double bound) const { return beaten(bound) || bound <= threshold_; }
  bool out_of_budget(std::uint64_t steps);
  void complete_with(const PathSet& rest);
  /// Goes on from the flow of `left_`.
  void bound_rest(std::size_t depth, Loss floor);
  void choose_path(std::size_t depth);
  void take_path(std::size_t depth, Loss loss);

  MinCostFlow flow_;
  std::span<const int> snapshot_;
  /// The snapshot less the chosen paths.
  std::vector<int> left_;
  PathSet best_;
  PathSet chosen_;
  PathSet trial_;
  double upper_ = 0;
  bool branched_ = false;
  bool proven_elsewhere_ = false;
  std::deque<Level> levels_;
  double threshold_ = 0;
  std::uint64_t budget_ = 0;
  std::uint64_t spent_ = 0;
  const Deadline* deadline_ = nullptr;
};

}  // namespace entcap
