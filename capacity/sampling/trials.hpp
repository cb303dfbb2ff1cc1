// The short runs by which a pilot judges a design.
#pragma once

#include "capacity/run.hpp"
#include "capacity/sampling/design.hpp"
#include "capacity/sampling/moments.hpp"
#include "solvers/router.hpp"

namespace entcap {

/// A design, and samples of it that were solved without branching.
struct Trial {
  Design design;
  std::vector<double> values;
  /// The search steps of all samples.
  std::uint64_t steps = 0;
  /// With several demands: the samples in which each got something.
  std::vector<std::size_t> served;

  /// In units of the design's range, where squares do not underflow.
  Moments moments() const;
  /// Of the interval that the design would give after a fixed number of draws.
  double width() const;
  double relative_width() const { return width() / design.range() / moments().mean; }
};

class Trials {
 public:
  /// A stream of random numbers, apart from the estimate's own.
  static constexpr std::uint64_t stream = 1;
  /// A run ends after so many samples, or with fewer if they take so many steps.
  static constexpr std::size_t most_samples = 2048;
  static constexpr std::size_t least_samples = 8;
  static constexpr std::uint64_t most_steps = 5'000'000;

  explicit Trials(const Run& run);

  Trial try_out(Design design);
  /// Calls `visit` with the snapshots of a trial's sample.
  template <class Visit>
  void draw(const Design& design, std::size_t number, DrawScratch& scratch,
            const Visit& visit) const {
    Random random(run_.options.seed, number, stream);
    design.draw(random, scratch, visit);
  }
  /// What a sample costs besides its solves.
  double drawing_steps(const Design& design) const;
  const Run& run() const { return run_; }
  Router& router() { return *router_; }

 private:
  const Run& run_;
  std::unique_ptr<Router> router_;
};

}  // namespace entcap
