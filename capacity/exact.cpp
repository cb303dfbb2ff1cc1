// The exact engine on threads and ranks, with its checkpoint.
#include "capacity/exact.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <memory>

#include "capacity/bounds/ageing.hpp"
#include "capacity/boxes/methods.hpp"
#include "capacity/checkpoint.hpp"
#include "capacity/factoring/engine.hpp"
#include "capacity/factoring/plan.hpp"
#include "capacity/method_table.hpp"
#include "support/bytes.hpp"

namespace entcap {
namespace {

using namespace factoring;

/// Other ranks are told of the pieces that took this many snapshots, a limited number a unit.
constexpr std::uint64_t notable_work = 8;
constexpr std::size_t most_notes = 200'000;
/// The time that combining the units may take after the deadline.
constexpr double parting_seconds = 0.15;

struct UnitResult {
  Key key;
  Range value;
  std::uint64_t snapshots_solved = 0;
  bool finished = false;
  bool overflowed = false;
};

struct Note {
  Key key;
  Range value;
  std::uint64_t work = 0;
};

class ExactRun {
 public:
  ExactRun(const Run& run, Memo& memo)
      : run_(run),
        memo_(memo),
        workers_(run.team.threads(run.options.threads)),
        checkpoint_(run, fmt::format("method=exact solver={}", name_of(run.options.solver)),
                    [this] { return saved_state(); }) {}

  Finding find() {
    if (const auto saved = checkpoint_.open()) restore(saved->state);
    const Piece& root = run_.problem.root;
    Engine& engine = worker(0).engine;
    const Range first_try = engine.try_briefly(root);
    solved_ += engine.snapshots_solved();
    const bool done = !engine.stopped() || run_.deadline.passed();
    if (run_.team.broadcast(done ? "done" : "") == "done") {
      overflowed_ = engine.overflowed();
      return finding(first_try, !engine.stopped());
    }

    const Plan plan(root, run_.problem.graph.scale, run_.deadline, [this] {
      if (run_.team.leads()) run_.tell({0, solved_});
    });
    solved_ += plan.snapshots_solved();
    share_out(plan.units());
    checkpoint_.save();
    if (!run_.team.leads()) return {};
    const bool finished =
        std::all_of(plan.units().begin(), plan.units().end(), [&](const Piece& unit) {
          return results_.contains(unit.key) && results_.at(unit.key).finished;
        });
    const auto value_of = [&](const Piece& unit) {
      if (results_.contains(unit.key)) return results_.at(unit.key).value;
      engine.set_budget(finished ? UINT64_MAX : 0);
      return engine.evaluate_reduced(unit);
    };
    const Deadline combining(parting_seconds + (finished ? run_.deadline.left() : 0),
                             finished ? run_.deadline.interrupt() : nullptr);
    const Range value = plan.combine(value_of, combining);
    return finding(value, finished && (is_settled(value) || !combining.passed()));
  }

 private:
  struct Worker {
    Engine engine;
    std::vector<Note> notes;
  };

  Worker& worker(int thread) {
    if (workers_[thread]) return *workers_[thread];
    workers_[thread].reset(
        new Worker{{run_.problem.graph.scale, memo_, run_.deadline, run_.options.solver}});
    Worker& made = *workers_[thread];
    if (run_.team.size() == 1) return made;
    made.engine.notable_work = notable_work;
    made.engine.on_notable = [&made](const Key& key, const Range& value, std::uint64_t work) {
      if (made.notes.size() < most_notes) made.notes.push_back({key, value, work});
    };
    return made;
  }

  void share_out(const std::vector<Piece>& units) {
    std::size_t handed = 0;
    std::size_t done = 0;
    for (const Piece& unit : units) done += results_.count(unit.key);
    Job job = run_.job();
    job.next = [&]() -> std::optional<std::uint64_t> {
      while (handed < units.size() && results_.contains(units[handed].key)) ++handed;
      return handed < units.size() ? std::optional(handed++) : std::nullopt;
    };
    // Results carry their piece's key, so a rank whose plan the deadline cut short does no harm.
    job.work = [&](std::uint64_t unit, int thread) {
      return unit < units.size() ? work_on(units[unit], worker(thread)) : "";
    };
    job.collect = [&](std::uint64_t, const std::string& bytes) {
      if (bytes.empty()) return;
      const auto result = ByteReader(bytes).get<UnitResult>();
      take(result);
      done += result.finished ? 1 : 0;
      checkpoint_.save_if_due();
    };
    job.tick = [&] {
      run_.tell({static_cast<double>(done) / static_cast<double>(units.size()), solved_});
    };
    job.overhear = [&](const std::string& bytes) { remember_notes(bytes); };
    run_.team.share(job);
  }

  static std::string work_on(const Piece& unit, Worker& worker) {
    Engine& engine = worker.engine;
    const std::uint64_t before = engine.snapshots_solved();
    engine.set_budget(UINT64_MAX);
    const Range value = engine.evaluate_reduced(unit);
    ByteWriter writer;
    writer.put(UnitResult{unit.key, value, engine.snapshots_solved() - before, !engine.stopped(),
                          engine.overflowed()});
    for (const Note& note : worker.notes) writer.put(note);
    worker.notes.clear();
    return writer.take();
  }

  void remember_notes(const std::string& bytes) {
    if (bytes.empty()) return;
    ByteReader reader(bytes);
    reader.get<UnitResult>();
    while (!reader.done()) {
      const auto note = reader.get<Note>();
      memo_.store(note.key, {note.value}, note.work, run_.deadline);
    }
  }

  void take(const UnitResult& result) {
    results_[result.key] = result;
    solved_ += result.snapshots_solved;
    overflowed_ = overflowed_ || result.overflowed;
  }

  std::string saved_state() const {
    ByteWriter writer;
    for (const auto& [key, result] : results_) {
      if (result.finished) writer.put(key).put(result.value).put(result.snapshots_solved);
    }
    return writer.take();
  }

  void restore(const std::string& state) {
    for (ByteReader reader(state); !reader.done();) {
      const UnitResult result{reader.get<Key>(), reader.get<Range>(), reader.get<std::uint64_t>(),
                              true};
      take(result);
      memo_.store(result.key, {result.value}, result.snapshots_solved, run_.deadline);
    }
  }

  Finding finding(const Range& value, bool finished) const {
    const Stop stop = !finished                       ? Stop::time_limit
                      : overflowed_ && !value.exact() ? Stop::too_large
                                                      : Stop::finished;
    return {Method::exact, stop, value, std::nullopt, solved_};
  }

  const Run& run_;
  Memo& memo_;
  std::vector<std::unique_ptr<Worker>> workers_;
  std::map<Key, UnitResult> results_;
  Checkpoint checkpoint_;
  std::uint64_t solved_ = 0;
  bool overflowed_ = false;
};

}  // namespace

Finding run_exact(const Run& run, Memo& memo) {
  if (run.problem.ages == Problem::Ages::drawn) return run_enumerate(run);
  if (run.problem.ages == Problem::Ages::neglected)
    return between_ages(run, [](const Run& part) { return run_exact(part); });
  if (!Engine::needs.met_by(run.problem.traits)) return exact_by_boxes(run, memo);
  if (!run.problem.fits_engine()) return {Method::exact, Stop::too_large, {0, run.ceiling}};
  return ExactRun(run, memo).find();
}

Finding run_exact(const Run& run) {
  Memo memo(run.memory(exact_memory));
  return run_exact(run, memo);
}

}  // namespace entcap
