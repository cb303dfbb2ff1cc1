#include "capacity/certain_total.hpp"

#include "capacity/bounds/bounds.hpp"
#include "capacity/exact.hpp"
#include "capacity/method_table.hpp"
#include "solvers/router.hpp"

namespace entcap {
namespace {

/// Bounds that are wider than this at the first look give their time to sampling. Those for other
/// path values and several demands narrow far more slowly.
constexpr double useless_gap = 0.5;
constexpr double useless_gap_of_boxes = 0.25;

}  // namespace

Ways CertainTotal::ways() {
  const bool by_engine = entry_for(Method::exact, run_.problem.traits).info.method == Method::exact;
  if (!by_engine) {
    return {.exact = [this](const Turn& turn) { return take(run_enumerate(run_.in(turn))); },
            .steady_pace = true};
  }
  return {.exact = [this](const Turn& turn) { return exact(turn); },
          .bounds = [this](const Turn& turn) { return bounds(turn); }};
}

Stop CertainTotal::exact(const Turn& turn) {
  return take(run_exact(run_.in(turn), memo_ ? *memo_ : memo_.emplace(run_.memory(exact_memory))));
}

bool CertainTotal::has_nearly_met() const {
  return run_.problem.ages == Problem::Ages::neglected && !run_.options.samples &&
         found_.bounds.gap() <= run_.options.gap.value_or(ample_gap);
}

Stop CertainTotal::bounds(const Turn& turn) {
  if (has_nearly_met()) return Stop::gap;
  memo_.reset();
  const double gap = run_.problem.traits.product_value ? useless_gap : useless_gap_of_boxes;
  Finding found = run_bounds(run_.in(turn), {turn.patience, gap});
  found.method = Method::exact;
  return take(found);
}

Stop CertainTotal::take(const Finding& found) {
  settled_ = found.stop == Stop::finished && is_settled(found.bounds);
  const Range range = settled_ ? found.bounds : intersect(found_.bounds, found.bounds);
  const std::uint64_t solved = found_.snapshots_solved + found.snapshots_solved;
  found_ = {found.method, found.stop, range, std::nullopt, solved, found.rates};
  return found.stop == Stop::finished && !settled_ ? Stop::unproven : found.stop;
}

Finding CertainTotal::with(Finding other) const {
  const std::uint64_t solved = found_.snapshots_solved + other.snapshots_solved;
  if (settled_) {
    other = found_;
  } else {
    other.bounds = intersect(other.bounds, found_.bounds);
  }
  other.snapshots_solved = solved;
  return other;
}

}  // namespace entcap
