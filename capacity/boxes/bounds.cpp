// Certain bounds that tighten with time: the box whose bounds are widest is split next, or solved
// outright if that is quick.
#include <algorithm>

#include <cmath>
#include "capacity/bounds/quick.hpp"
#include "capacity/boxes/methods.hpp"
#include "capacity/boxes/path_factoring.hpp"

namespace entcap {
namespace {

/// Two milliseconds. An unproven box only leaves a range, and splitting others gains more.
constexpr std::uint64_t steps_for_a_box = 100'000;
/// A box is tried outright with this many solves, and less often after each failure.
constexpr std::uint64_t solves_in_a_try = 300;
/// A sum over the heap then costs less than the splits.
constexpr std::size_t splits_between_sums = 200;

struct OpenBox {
  Box box;
  Yield bounds;

  bool operator<(const OpenBox& other) const {
    return bounds.value.width() < other.bounds.value.width();
  }
};

class BoundsByBoxes {
 public:
  BoundsByBoxes(const Run& run, const Patience& patience)
      : run_(run),
        patience_(patience),
        tables_(run.problem),
        memo_(run.memory(bounding_memory) / 2),
        splitter_(run, tables_) {}

  Finding find() {
    const Deadline look(run_.deadline, patience_.seconds);
    const Range quick = quick_bounds(run_.problem, look);
    // Where even these are slow, so is every box.
    if (look.passed() && quick.gap() > patience_.gap)
      return {Method::bounds, Stop::time_limit, quick};
    const std::optional<PathList> list = PathList::of(run_, run_.deadline);
    if (list) factoring_ = PathFactoring::make(*list, tables_, memo_, run_.deadline);
    add(tables_.all_snapshots());
    const std::size_t bytes_of_a_box =
        200 + 8 * run_.problem.counts.size() + 8 * run_.problem.network.demands().size();
    const std::size_t most_boxes = run_.memory(bounding_memory) / 2 / bytes_of_a_box;
    while (true) {
      // Summing afresh keeps rounding from piling up, and is done so seldom that it costs little.
      Yield total = settled_;
      for (const OpenBox& open : open_) total += open.bounds;
      const bool finished = open_.empty() && is_settled(total.value);
      const Range bounds = finished ? total.value : intersect(total.value, quick);
      run_.tell({run_.deadline.used(), solved_});
      const bool given_up =
          run_.deadline.elapsed() > patience_.seconds && bounds.gap() > patience_.gap;
      const Stop stop = finished                                       ? Stop::finished
                        : bounds.gap() <= run_.options.gap.value_or(0) ? Stop::gap
                        : open_.empty()                                ? Stop::unproven
                        : open_.size() > most_boxes                    ? Stop::memory_limit
                                                                       : Stop::time_limit;
      if (stop != Stop::time_limit || given_up || run_.deadline.passed()) {
        return {Method::bounds, stop, bounds, std::nullopt, solved_, total.rates};
      }
      const Deadline round(0.05);
      for (std::size_t left = splits_between_sums + open_.size() / 16; left > 0 && !open_.empty();
           --left) {
        refine_widest();
        if (run_.deadline.passed() || round.passed() || open_.size() > most_boxes) break;
      }
    }
  }

 private:
  void add(Box box) {
    splitter_.solve(box, 0);
    Yield bounds = splitter_.bounds(box);
    ++solved_;
    if (bounds.value.exact()) return settled_ += bounds;
    open_.push_back({std::move(box), std::move(bounds)});
    std::push_heap(open_.begin(), open_.end());
  }

  void refine_widest() {
    std::pop_heap(open_.begin(), open_.end());
    const Box box = std::move(open_.back().box);
    open_.pop_back();
    const double bits = box.undecided_bits();
    if (factoring_ && bits <= bits_to_try_) {
      const std::optional<Yield> whole = factoring_->evaluate(box, solves_in_a_try);
      solved_ += whole ? whole->solved : solves_in_a_try;
      bits_to_try_ = whole ? bits_to_try_ + 0.2 : bits - 1;
      if (whole) return settled_ += *whole;
    }
    bits_to_try_ += 0.01;
    splitter_.solve(box, steps_for_a_box);
    std::vector<Box> smaller;
    settled_ += splitter_.split(box, smaller);
    for (Box& part : smaller) {
      // Past the deadline, a box is worth what any snapshot may be.
      if (run_.deadline.passed()) {
        open_.push_back({{}, {{0, part.chance * run_.ceiling}}});
      } else {
        add(std::move(part));
      }
    }
  }

  const Run& run_;
  Patience patience_;
  LinkTables tables_;
  factoring::Memo memo_;
  BoxSplitter splitter_;
  std::unique_ptr<PathFactoring> factoring_;
  Yield settled_;
  /// A heap.
  std::vector<OpenBox> open_;
  double bits_to_try_ = HUGE_VAL;
  std::uint64_t solved_ = 0;
};

}  // namespace

Finding bounds_by_boxes(const Run& run, const Patience& patience) {
  return BoundsByBoxes(run, patience).find();
}

}  // namespace entcap
