// A ladder: stand-ins for the network, from easy and loose to hard and tight. The best rung is the
// highest that the time so far can nearly solve, so it rises as time passes.
#pragma once

#include <functional>
#include <vector>

#include "capacity/factoring/engine.hpp"

namespace entcap {

class Ladder {
 public:
  /// Which of a rung's bounds also hold for the network.
  enum class Gives { lower, upper, both };
  /// Bounds a stand-in's value, to a tolerance that is relative and may be 0.
  using Rung = std::function<Range(factoring::Engine&, double tolerance)>;

  Ladder(Gives gives, const std::vector<Rung>& rungs);

  /// Leaves behind the rungs that can add little to `best`. False when no rung is left.
  bool can_improve(const Range& best);
  /// Refines one rung by one pass.
  void step(factoring::Engine& engine);

  /// What this ladder has shown of the network.
  const Range& bounds() const { return bounds_; }
  /// The time spent, weighted against a ladder that trails `best`. The least claim goes next.
  double claim(const Range& best) const;

 private:
  struct State {
    Rung pass;
    Range value{0, Deadline::never};
    double tolerance = 0.01;
    double seconds = 0;
    std::uint64_t last_pass = 0;
    bool finished = false;
  };

  void refine(State& rung, factoring::Engine& engine);

  Gives gives_;
  std::vector<State> rungs_;
  std::size_t at_ = 0;
  Range bounds_{0, Deadline::never};
  double seconds_ = 0;
};

}  // namespace entcap
