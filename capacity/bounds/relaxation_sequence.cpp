#include "capacity/bounds/relaxation_sequence.hpp"

#include <algorithm>

namespace entcap {
namespace {

/// Each pass repeats the last, so steps are wide enough that the last pass takes most of the time.
/// They get wider once the passes stop growing, which heralds the exact value.
constexpr double tolerance_step = 3;
constexpr double nearly_closed = 0.05;
constexpr double levelling_step = 30;
/// A pass of fewer snapshots says little about the next.
constexpr std::uint64_t telling_pass = 5000;
/// Below this, the next pass is simply the exact one.
constexpr double least_tolerance = 1e-40;
/// A relaxation is left when it can no longer close this share of the gap.
constexpr double worthwhile = 0.05;
/// A gap at which a relaxation has shown what it can give.
constexpr double well_under_way = 0.25;
/// Seconds that a relaxation gets to show that, before it may be left.
constexpr double fair_trial = 0.2;
/// A sequence within this share of the best gap counts as leading. The others get a small part of
/// the time, enough to overtake.
constexpr double near_the_lead = 0.01;
constexpr double trailing_penalty = 12;

}  // namespace

RelaxationSequence::RelaxationSequence(Gives gives, const std::vector<Relaxation>& relaxations)
    : gives_(gives) {
  for (const Relaxation& relaxation : relaxations) relaxations_.push_back({relaxation});
}

bool RelaxationSequence::can_improve(const Range& best) {
  const double margin = worthwhile * best.width();
  for (; at_ < relaxations_.size(); ++at_) {
    const State& relaxation = relaxations_[at_];
    if (relaxation.finished) continue;
    if (gives_ == Gives::lower && relaxation.value.upper < best.lower + margin) continue;
    if (gives_ == Gives::upper && relaxation.value.lower > best.upper - margin) continue;
    return true;
  }
  return false;
}

void RelaxationSequence::step(factoring::Engine& engine) {
  State& current = relaxations_[at_];
  if (at_ + 1 == relaxations_.size()) return refine(current, engine);
  State& next = relaxations_[at_ + 1];
  refine(2 * next.seconds < current.seconds && !next.finished ? next : current, engine);
  const bool overtaken = gives_ == Gives::lower ? next.value.lower > current.value.lower
                                                : next.value.upper < current.value.upper;
  // After a few quick passes a harder relaxation often leads, only to fall behind for good.
  if (overtaken && (current.seconds > fair_trial || current.value.gap() < well_under_way)) ++at_;
}

void RelaxationSequence::refine(State& relaxation, factoring::Engine& engine) {
  const Deadline clock;
  const std::uint64_t before = engine.snapshots_solved();
  const Range value = relaxation.pass(engine, relaxation.tolerance);
  relaxation.value = value.exact() ? value : intersect(relaxation.value, value);
  relaxation.finished = relaxation.tolerance == 0 || value.exact();
  // When passes stop growing, nearly every piece is being visited, and the end is near.
  const std::uint64_t solved = engine.snapshots_solved() - before;
  const bool levelling = value.gap() < nearly_closed && relaxation.last_pass > telling_pass &&
                         2 * solved < 3 * relaxation.last_pass;
  relaxation.last_pass = solved;
  relaxation.tolerance = relaxation.tolerance < least_tolerance
                             ? 0
                             : relaxation.tolerance / (levelling ? levelling_step : tolerance_step);
  relaxation.seconds += clock.elapsed();
  seconds_ += clock.elapsed();
  if (gives_ != Gives::upper) bounds_.lower = std::max(bounds_.lower, value.lower);
  if (gives_ != Gives::lower) bounds_.upper = std::min(bounds_.upper, value.upper);
  if (gives_ == Gives::both && value.exact()) bounds_ = value;
}

double RelaxationSequence::claim(const Range& best) const {
  const double margin = near_the_lead * best.width();
  const bool leads = bounds_.lower >= best.lower - margin || bounds_.upper <= best.upper + margin;
  return leads ? seconds_ : trailing_penalty * seconds_;
}

}  // namespace entcap
