// A sequence of relaxations of the network, or of subnetworks, from easy and loose to hard and
// tight. The best relaxation is the hardest that the time so far can nearly solve, so the sequence
// moves on as time passes.
#pragma once

#include <functional>
#include <vector>

#include <cmath>
#include "capacity/factoring/engine.hpp"

namespace entcap {

class RelaxationSequence {
 public:
  /// Which of a relaxation's bounds also hold for the network.
  enum class Gives { lower, upper, both };
  /// Bounds a relaxation's value, to a tolerance that is relative and may be 0.
  using Relaxation = std::function<Range(factoring::Engine&, double tolerance)>;

  RelaxationSequence(Gives gives, const std::vector<Relaxation>& relaxations);

  /// Leaves behind the relaxations that can add little to `best`. False when no relaxation is left.
  bool can_improve(const Range& best);
  /// Refines one relaxation by one pass.
  void step(factoring::Engine& engine);

  /// What this sequence has shown of the network.
  const Range& bounds() const { return bounds_; }
  /// The time spent, weighted against a sequence that trails `best`. The least claim goes next.
  double claim(const Range& best) const;

 private:
  struct State {
    Relaxation pass;
    Range value{0, HUGE_VAL};
    double tolerance = 0.01;
    double seconds = 0;
    std::uint64_t last_pass = 0;
    bool finished = false;
  };

  void refine(State& relaxation, factoring::Engine& engine);

  Gives gives_;
  std::vector<State> relaxations_;
  std::size_t at_ = 0;
  Range bounds_{0, HUGE_VAL};
  double seconds_ = 0;
};

}  // namespace entcap
