// Certified bounds that tighten with time. Four sequences of relaxations share the threads and one
// memo: the network itself, its busiest parts with all paths and with the best path alone, and its
// slabs.
#include "capacity/bounds/bounds.hpp"

#include <algorithm>
#include <memory>

#include "capacity/bounds/ageing.hpp"
#include "capacity/bounds/busy_paths.hpp"
#include "capacity/bounds/quick.hpp"
#include "capacity/bounds/relaxation_sequence.hpp"
#include "capacity/bounds/slabs.hpp"
#include "capacity/bounds/subnetworks.hpp"
#include "capacity/boxes/methods.hpp"
#include "capacity/method_table.hpp"

namespace entcap {
namespace {

using namespace factoring;

/// Edges. Slabs of a larger network are too large to solve, and slow to cut.
constexpr std::size_t largest_for_slabs = 20'000;
/// The search for a series-parallel subnetwork: its trials, and its seconds at most.
constexpr int most_trials = 1000;
constexpr double most_for_search = 1;

RelaxationSequence::Relaxation relaxation_of(const Piece& piece, double size) {
  return [=](Engine& engine, double tolerance) { return engine.evaluate(piece, tolerance * size); };
}

class Bounder {
 public:
  Bounder(const Run& run, const Patience& patience)
      : run_(run),
        patience_(patience),
        root_(run.problem.root),
        memo_(run.memory(bounding_memory)) {
    for (int thread = run.team.threads(run.options.threads); thread > 0; --thread) {
      engines_.push_back(std::make_unique<Engine>(run.problem.graph.scale, memo_, run.deadline,
                                                  run.options.solver));
    }
  }

  Finding find() {
    best_ = quick_bounds(run_.problem, run_.deadline);
    if (fits_engine(root_)) {
      Engine& engine = *engines_.front();
      take(engine.try_briefly(root_));
      engine.set_budget(UINT64_MAX);
    }
    if (!closed() && is_multiplexed(run_.problem)) {
      const Deadline searching(run_.deadline, std::min(most_for_search, run_.deadline.left() / 5));
      take({series_parallel_bound(root_, run_.problem.graph.scale, most_trials, searching),
            best_.upper});
    }
    if (!closed()) {
      build_sequences();
      refine_all();
    }
    std::uint64_t solved = 0;
    for (const auto& engine : engines_) solved += engine->snapshots_solved();
    const Stop stop = exact_                   ? Stop::finished
                      : closed()               ? Stop::gap
                      : run_.deadline.passed() ? Stop::time_limit
                                               : Stop::too_large;
    return {Method::bounds, stop, best_, std::nullopt, solved};
  }

 private:
  bool closed() const { return exact_ || best_.gap() <= run_.options.gap.value_or(0); }

  void take(const Range& bounds) {
    if (exact_) return;
    exact_ = bounds.exact();
    best_ = exact_ ? bounds : intersect(best_, bounds);
  }

  void build_sequences() {
    const LossScale scale = run_.problem.graph.scale;
    const Deadline preparing(run_.deadline,
                             std::min({0.5, run_.deadline.left() / 10, patience_.seconds / 3}));
    if (fits_engine(root_)) {
      sequences_.emplace_back(RelaxationSequence::Gives::both,
                              std::vector{relaxation_of(root_, best_.upper)});
    }
    std::vector<RelaxationSequence::Relaxation> all_paths;
    std::vector<RelaxationSequence::Relaxation> best_path;
    for (Piece part : busiest_subnetworks(arena_, root_, scale, preparing)) {
      if (part.edges.size() < root_.edges.size())
        all_paths.push_back(relaxation_of(part, best_.upper));
      part.single_path = true;
      best_path.push_back(relaxation_of(part, best_.upper));
    }
    sequences_.emplace_back(RelaxationSequence::Gives::lower, all_paths);
    sequences_.emplace_back(RelaxationSequence::Gives::lower, best_path);
    sequences_.emplace_back(RelaxationSequence::Gives::upper, slab_relaxations());
    busy_.resize(sequences_.size());
  }

  /// From many thin slabs to two thick ones.
  std::vector<RelaxationSequence::Relaxation> slab_relaxations() {
    std::vector<RelaxationSequence::Relaxation> relaxations;
    if (root_.edges.size() > largest_for_slabs) return relaxations;
    for (int count = 2; count <= std::min(root_.nodes / 4, 64); count += 1 + count / 6) {
      if (run_.deadline.passed()) break;
      const Slabs slabs(arena_, root_, run_.problem.graph.scale, count);
      if (!slabs.usable()) continue;
      relaxations.emplace(relaxations.begin(), [slabs](Engine& engine, double tolerance) {
        return slabs.bound([&](const Piece& slab) { return engine.evaluate(slab, tolerance); });
      });
    }
    return relaxations;
  }

  std::optional<std::uint64_t> next_sequence() {
    std::optional<std::uint64_t> chosen;
    for (std::size_t i = 0; i < sequences_.size(); ++i) {
      if (busy_[i] || !sequences_[i].can_improve(best_)) continue;
      if (!chosen || sequences_[i].claim(best_) < sequences_[*chosen].claim(best_)) chosen = i;
    }
    if (chosen) busy_[*chosen] = true;
    return chosen;
  }

  void refine_all() {
    std::atomic<std::uint64_t> solved = 0;
    Job job = run_.job();
    job.next = [this] { return next_sequence(); };
    job.work = [&](std::uint64_t sequence, int thread) {
      Engine& engine = *engines_[thread];
      const std::uint64_t before = engine.snapshots_solved();
      sequences_[sequence].step(engine);
      solved += engine.snapshots_solved() - before;
      return std::string();
    };
    job.collect = [&](std::uint64_t sequence, const std::string&) {
      busy_[sequence] = false;
      take(sequences_[sequence].bounds());
      if (closed()) run_.deadline.cancel();
    };
    job.tick = [&] {
      run_.tell({run_.deadline.used(), solved});
      if (run_.deadline.elapsed() > patience_.seconds && best_.gap() > patience_.gap)
        run_.deadline.cancel();
    };
    run_.team.share(job);
  }

  const Run& run_;
  Patience patience_;
  const Piece& root_;
  Arena arena_;
  Memo memo_;
  std::vector<std::unique_ptr<Engine>> engines_;
  std::vector<RelaxationSequence> sequences_;
  std::vector<bool> busy_;
  Range best_;
  bool exact_ = false;
};

}  // namespace

Finding run_bounds(const Run& run) {
  return run_bounds(run, {});
}

Finding run_bounds(const Run& run, const Patience& patience) {
  if (run.problem.ages != Problem::Ages::as_links) {
    const Range quick = quick_bounds(run.problem, Deadline(run.deadline, patience.seconds));
    if (run.problem.ages == Problem::Ages::drawn && quick.gap() > patience.gap)
      return {Method::bounds, Stop::too_large, quick};
    Finding found = between_ages(run, [&](const Run& part) { return run_bounds(part, patience); });
    found.bounds = intersect(found.bounds, quick);
    return found;
  }
  if (!run.problem.tabulated) {
    return {Method::bounds, Stop::too_large, quick_bounds(run.problem, run.deadline)};
  }
  if (!Engine::needs.met_by(run.problem.traits)) return bounds_by_boxes(run, patience);
  return Bounder(run, patience).find();
}

}  // namespace entcap
