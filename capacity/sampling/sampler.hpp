// Monte Carlo, for a vector of values of each snapshot. A sample's random numbers depend on its
// number and the seed, and the blocks are summed in order, so the digits do not depend on the
// threads, the ranks or the starts from a checkpoint.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "capacity/sampling/state.hpp"
#include "solvers/router.hpp"

namespace entcap {

/// In search steps: a snapshot that CBC solves, or that a user's function routes. Both take some
/// milliseconds, which the pilot does not measure.
inline constexpr double cost_of_a_slow_router = 200'000;

/// One draw of the design, and the place for its values.
class Sample {
 public:
  Sample(const SamplingState& state, std::uint64_t seed, std::uint64_t number, DrawScratch& scratch,
         SampleSums& block)
      : design(state.design),
        sums(block),
        random(seed, number),
        units_(state.units),
        number_(number),
        scratch_(scratch),
        lot_(design.anchoring.used() ? random.uniform() : 0) {}

  /// Calls `visit(snapshot, weight)` for each snapshot of the draw. A sample of any mean is the sum
  /// of weight × the snapshot's value.
  template <class Visit>
  void draw(const Visit& visit) {
    design.draw(random, scratch_, [&](const LazySnapshot& snapshot, double weight) {
      visit(snapshot, weight);
      ++sums.solved;
    });
  }
  /// weight × the snapshot's value, by the design's two levels. `known` is that of some routing.
  Range value_of(Router& router, const LazySnapshot& snapshot, double weight, double known = 0);
  /// Cuts the sum of those off at the design's range.
  Range within_range(const Range& total) const;

  /// Records the sample of one value, once at most. A value that is not recorded is 0.
  void add(std::size_t value, const Range& sample) {
    if ((sample.lower != 0 || sample.upper != 0) && units_[value] != 0) add_repeated(value, sample);
  }
  /// For a cheap value that gets several draws in every sample: records each of them, 0 too.
  void add_repeated(std::size_t value, const Range& sample) {
    sums.values[value].low.add(sample.lower / units_[value]);
    sums.values[value].high.add(sample.upper / units_[value]);
  }
  /// Records `rates` as the values from `first` on, and sets them to 0.
  void add_rates(std::size_t first, std::span<double> rates);
  /// Whether value_of() leaves its router with a best routing. That does not depend on the
  /// snapshots.
  bool is_full() const {
    return !design.anchoring.used() || lot_ < design.anchoring.full_share_at(number_);
  }
  /// As add_rates(), for a full sample only, and for values from Subject::first_of_full on.
  void add_full_rates(std::size_t first, std::span<double> rates);

  const Design& design;
  SampleSums& sums;
  Random random;

 private:
  std::span<const double> units_;
  std::uint64_t number_;
  DrawScratch& scratch_;
  double lot_;
};

/// Finds the values of samples. One object serves one thread.
class Observer {
 public:
  virtual ~Observer() = default;
  /// Comes before each block of samples, as Router::restart() does.
  virtual void restart(SampleSums& block) = 0;
  /// May stop halfway if the deadline passes.
  virtual void observe(Sample& sample) = 0;
};

struct Observers {
  /// By value: the most that a sample can be. None is negative, but for a total less its forecast.
  std::vector<double> units;
  /// Of one sample, in search steps.
  double cost = 1;
  std::function<std::unique_ptr<Observer>()> make;
};

/// For samples that are routed by what earlier ones showed. The blocks come in stages, and a stage
/// starts when the last has ended. So the digits still do not depend on who works on a block.
struct Stages {
  /// A stage has this many blocks, or an eighth of those before it if that is more.
  std::uint64_t least_blocks = 1;
  /// On the leader, at the end of a stage: the steering for the next, which a checkpoint keeps.
  std::function<std::string()> conclude;
  /// On every process, before a stage of so many blocks. The first one's steering is empty.
  std::function<void(const std::string& steering, std::uint64_t blocks)> follow;
};

class Sampler {
 public:
  /// What is sampled.
  struct Subject {
    /// Called in each turn, on every process, once the design is known.
    std::function<Observers(const Run&, const Design&)> observers;
    /// What CapacityOptions::gap is compared with. Without it, no gap ends the run.
    std::function<double()> gap;
    /// For the checkpoint: all that the values depend on besides the question and the options.
    std::string settings;
    Draws draws = Draws::any;
    /// The values from this one on are means over the full samples alone.
    std::size_t first_of_full = SIZE_MAX;
    /// Optional, after each block: true ends the run as a gap does.
    std::function<bool()> enough;
    std::optional<Stages> stages;
    /// Takes the place of a pilot.
    std::optional<Design> design;
  };

  Sampler(const CapacityOptions& options, Subject subject)
      : options_(options), subject_(std::move(subject)) {}

  /// Adds samples until the options or the deadline say to stop. Every process of the run's team
  /// calls this, and then has the same sums.
  Stop sample(const Run& run);

  std::uint64_t count() const { return state_ ? state_->count() : 0; }
  /// The calls below need a sample.
  const SampleSums& sums() const { return state().done.total; }
  const Design& design() const { return state().design; }
  const std::string& steering() const { return state().steering; }
  ValueSums sums_of(std::size_t value) const;
  double unit(std::size_t value) const { return state().units[value]; }
  double mean(std::size_t value) const { return unit(value) * sums_of(value).mean(); }
  /// Proven if the options have a risk, and else with their confidence. `share` is this interval's
  /// part of the risk.
  Range interval(std::size_t value, double share = 1) const;
  /// The same for the snapshots' total less the forecast of the design's controls.
  Range controlled_interval(std::size_t value) const;
  /// The same for any value less the forecast of `controls`, with a `centre` that was guessed
  /// before the first sample. The samples' means may differ, if each is fixed before its draw. The
  /// interval is then for their average, and `explained` is their part of the sum of squares.
  Range controlled_interval(std::size_t value, const Controls& controls, double centre,
                            double explained = 0) const;
  bool allows_for_unseen() const;

  /// An estimate of the run's total, with the rates that are the values from `first_rate` on.
  Finding finding(const Run& run, double estimate, const Range& range,
                  std::size_t first_rate) const;

 private:
  const SamplingState& state() const;
  ValueSums own_sums(std::size_t value) const;
  Stop add_samples(const Run& run, SamplingState& state, Checkpoint& checkpoint) const;

  const CapacityOptions& options_;
  Subject subject_;
  std::optional<SamplingState> state_;
};

}  // namespace entcap
