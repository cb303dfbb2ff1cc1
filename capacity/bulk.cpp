#include "entcap/bulk.hpp"

#include <fmt/format.h>

#include <cmath>

#include "entcap/error.hpp"
#include "entcap/team.hpp"
#include "network/aged_pairs.hpp"
#include "network/link_model.hpp"
#include "network/sampler.hpp"
#include "solvers/cbc_allowance.hpp"
#include "solvers/router.hpp"

namespace entcap {
namespace {

/// A block starts with no memory of earlier rows, so that the threads change no digit.
constexpr std::size_t counts_in_a_block = 20'000;

void check_row(const Question& asked, const Network& network, const Snapshot& snapshot,
               std::size_t row) try {
  network.validate(snapshot);
  check_memories(asked, snapshot);
} catch (const InputError& error) {
  throw InputError(fmt::format("row {}: {}", row, error.cause()));
}

}  // namespace

std::vector<int> draw_snapshots(const Question& question, std::size_t count, std::uint64_t seed,
                                const std::atomic<bool>* interrupt) {
  question.validate();
  require_counts(question, "drawing snapshots");
  const auto ages = ties_ages(question) ? std::make_unique<PairAges>(question) : nullptr;
  const SnapshotSampler sampler(ages ? ages->chances_up() : PairCounts(question));
  std::vector<int> rows;
  rows.reserve(count * sampler.links());
  Snapshot snapshot;
  for (std::size_t row = 0; row < count && (interrupt == nullptr || !*interrupt); ++row) {
    Random random(seed, row);
    if (ages) {
      snapshot = ages->by_age(LazySnapshot(sampler, random.bits()));
    } else {
      sampler.draw(random, snapshot);
    }
    rows.insert(rows.end(), snapshot.begin(), snapshot.end());
  }
  return rows;
}

std::vector<double> snapshot_capacities(const Question& asked, std::span<const int> rows,
                                        const RouteOptions& options, int threads) {
  asked.validate();
  require_counts(asked, "routing snapshots in bulk");
  const bool tied = ties_ages(asked);
  const Question question = in_one_slot(asked);
  const Snapshot most = question.network.full_snapshot();
  const std::size_t links = most.size();
  if (links == 0 || rows.size() % links != 0) {
    throw InputError(
        fmt::format("{} counts are no whole number of snapshots of {} links", rows.size(), links));
  }
  if (!(options.time_limit.value_or(0) >= 0))
    throw InputError("the time limit must not be negative");
  if (threads < 0) throw InputError("the number of threads must not be negative");
  Deadline deadline(options.time_limit.value_or(Deadline::never), options.interrupt);
  std::vector<double> values(rows.size() / links, NAN);
  const std::size_t size = 1 + counts_in_a_block / links;

  Team team;
  std::vector<std::unique_ptr<Router>> routers(team.threads(threads));
  std::uint64_t handed = 0;
  Job job{.threads = threads,
          .should_stop = [&] { return deadline.passed(); },
          .cancel = [&] { deadline.cancel(); }};
  job.next = [&] { return handed * size < values.size() ? std::optional(handed++) : std::nullopt; };
  job.collect = [](std::uint64_t, const std::string&) {};
  job.work = [&](std::uint64_t block, int thread) {
    std::unique_ptr<Router>& router = routers[thread];
    if (!router)
      router = make_block_router(asked, question, options.solver, options.policy, deadline);
    router->restart();
    Snapshot snapshot(links);
    for (std::size_t row = block * size; row < std::min(values.size(), (block + 1) * size); ++row) {
      bool fits = true;
      for (std::size_t link = 0; link < links; ++link) {
        snapshot[link] = rows[row * links + link];
        fits &= static_cast<unsigned>(snapshot[link]) <= static_cast<unsigned>(most[link]);
      }
      if (!fits || tied) check_row(asked, question.network, snapshot, row);
      const Range value = router->settled_value(snapshot);
      if (is_settled(value)) values[row] = value.lower;
      if ((row % 16 == 0 || !value.exact()) && deadline.passed()) break;
    }
    return std::string();
  };
  team.share(job);
  return values;
}

}  // namespace entcap
