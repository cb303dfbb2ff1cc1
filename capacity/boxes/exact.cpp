// The first splits make the units that threads and ranks share. A checkpoint holds those units, and
// the sum over the finished ones.
#include <algorithm>

#include "capacity/boxes/methods.hpp"
#include "capacity/boxes/path_factoring.hpp"
#include "capacity/ordered_blocks.hpp"
#include "support/random.hpp"

namespace entcap {
namespace {

/// Small questions end within this, and pay for no units or threads.
constexpr std::uint64_t solves_in_first_try = 3000;
/// Enough to keep some hundred threads busy, and to judge the pace by.
constexpr std::size_t most_units = 1000;
/// The counts that the units may hold together.
constexpr std::size_t most_counts = 2'000'000;
/// Without a list of paths, only networks with few undecided links have any hope.
constexpr double most_bits_without_list = 64;

struct Units {
  /// What the splits have settled already.
  Yield settled;
  std::vector<Box> boxes;
  SummedBlocks<Yield> done;

  static auto members(auto& self) { return std::tie(self.settled, self.boxes, self.done); }
  std::string bytes() const { return ByteWriter().put(*this).take(); }
};

class ExactByBoxes {
 public:
  ExactByBoxes(const Run& run, factoring::Memo& memo)
      : run_(run),
        memo_(memo),
        tables_(run.problem),
        list_(PathList::of(run, Deadline(Deadline::never, run.deadline.interrupt()))),
        workers_(run.team.threads(run.options.threads)) {}

  Finding find() {
    std::optional<Units> units;
    const bool by_cbc = run_.options.solver == SnapshotSolver::cbc;
    Checkpoint checkpoint(run_,
                          by_cbc ? "method=exact by=boxes solver=cbc" : "method=exact by=boxes",
                          [&] { return units ? units->bytes() : ""; });
    const bool hopeless =
        !list_ && tables_.all_snapshots().undecided_bits() > most_bits_without_list;
    if (run_.team.leads()) {
      const std::optional<SavedState> saved = checkpoint.open();
      units = saved && !saved->state.empty() ? ByteReader(saved->state).get<Units>()
              : hopeless                     ? std::nullopt
                                             : make_units();
    }
    if (run_.team.size() > 1) {
      const std::string bytes = run_.team.broadcast(units ? units->bytes() : "");
      if (!bytes.empty()) units = ByteReader(bytes).get<Units>();
    }
    if (!units) {
      return {Method::exact,
              hopeless && !run_.deadline.interrupted() ? Stop::too_large : Stop::time_limit,
              {0, run_.ceiling}};
    }

    const std::vector<Box>& boxes = units->boxes;
    OrderedBlocks<Yield> blocks{.count = boxes.size()};
    blocks.work = [&](std::uint64_t unit, int thread) {
      return evaluate(boxes[unit], worker(thread));
    };
    std::uint64_t finished = units->done.count;
    blocks.wants_more = [&](const Yield&) { return ++finished > 0; };
    blocks.tick = [&] {
      run_.tell({static_cast<double>(finished) / static_cast<double>(boxes.size() + 1),
                 units->done.total.solved});
    };
    blocks.sum(run_, units->done, &checkpoint);

    if (run_.team.leads() && units->done.count == boxes.size()) {
      units->settled += units->done.total;
      units->boxes.clear();
      units->done = {};
      checkpoint.save();
    }
    Yield total = units->settled;
    total += units->done.total;
    for (std::size_t unit = units->done.count; unit < boxes.size(); ++unit)
      total.value.upper += boxes[unit].chance * run_.ceiling;
    return {Method::exact, units->done.count == boxes.size() ? Stop::finished : Stop::time_limit,
            total.value,   std::nullopt,
            total.solved,  total.rates};
  }

 private:
  struct Worker {
    BoxSplitter splitter;
    std::unique_ptr<PathFactoring> factoring;
  };

  Worker& worker(int thread) {
    if (!workers_[thread]) {
      workers_[thread].reset(
          new Worker{{run_, tables_},
                     list_ ? PathFactoring::make(*list_, tables_, memo_, run_.deadline) : nullptr});
    }
    return *workers_[thread];
  }

  /// Gives nothing if the deadline passes.
  std::optional<Units> make_units() {
    Worker& own = worker(0);
    Units units{.boxes = {tables_.all_snapshots()}};
    if (own.factoring) {
      if (const auto whole = own.factoring->evaluate(units.boxes.front(), solves_in_first_try))
        return Units{*whole};
    }
    const std::size_t wanted = std::min(most_units, most_counts / run_.problem.counts.size());
    std::vector<double> bits{0};
    while (!units.boxes.empty() && units.boxes.size() < wanted && !run_.deadline.passed()) {
      const auto largest = std::ranges::max_element(bits) - bits.begin();
      std::swap(units.boxes[largest], units.boxes.back());
      bits[largest] = bits.back();
      const Box box = std::move(units.boxes.back());
      units.boxes.pop_back();
      bits.pop_back();
      own.splitter.solve(box, Router::long_search);
      units.settled += own.splitter.split(box, units.boxes);
      while (bits.size() < units.boxes.size())
        bits.push_back(units.boxes[bits.size()].undecided_bits());
      run_.tell({0, units.settled.solved});
    }
    if (run_.deadline.passed()) return std::nullopt;
    // In a random order, the first units foretell the cost of the rest.
    Random random(0, 0);
    for (std::size_t i = units.boxes.size(); i > 1; --i)
      std::swap(units.boxes[i - 1], units.boxes[random.bits() % i]);
    return units;
  }

  /// Splits on the network itself for as long as the list of paths cannot take over.
  std::optional<Yield> evaluate(const Box& unit, Worker& own) {
    Yield total;
    for (std::vector<Box> open{unit}; !open.empty();) {
      const Box box = std::move(open.back());
      open.pop_back();
      if (const auto yield =
              own.factoring ? own.factoring->evaluate(box, UINT64_MAX) : std::nullopt) {
        total += *yield;
        continue;
      }
      if (run_.deadline.passed()) return std::nullopt;
      own.splitter.solve(box, Router::long_search);
      total += own.splitter.split(box, open);
    }
    return run_.deadline.passed() && !is_settled(total.value) ? std::nullopt : std::optional(total);
  }

  const Run& run_;
  factoring::Memo& memo_;
  LinkTables tables_;
  std::optional<PathList> list_;
  std::vector<std::unique_ptr<Worker>> workers_;
};

}  // namespace

bool is_beyond_boxes(const Run& run) {
  return !run.problem.tabulated ||
         (LinkTables(run.problem).all_snapshots().undecided_bits() > most_bits_without_list &&
          !PathList::of(run, run.deadline));
}

Finding exact_by_boxes(const Run& run, factoring::Memo& memo) {
  if (!run.problem.tabulated) return {Method::exact, Stop::too_large, {0, run.ceiling}};
  return ExactByBoxes(run, memo).find();
}

}  // namespace entcap
