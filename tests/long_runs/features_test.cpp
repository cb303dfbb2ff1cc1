// Checkpoints and ranks, with each kind of question and each user of the sampler.
#include <atomic>

#include "entcap/beside_optimum.hpp"
#include "entcap/evaluate.hpp"
#include "entcap/network_source.hpp"
#include "entcap/upgrades.hpp"
#include "tests/long_runs/local_ranks.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

using namespace entcap;
using namespace entcap::test;

namespace {

/// A grid with a key rate, a block, and if so wished a second demand.
Question mixed_question(const std::string& grid, bool two_demands,
                        Objective objective = Objective::total) {
  Question question{load_network(grid, {.p = 0.6, .q = 0.9, .fidelity = 0.99}),
                    {.measure = Measure::bb84},
                    {},
                    objective};
  if (two_demands) question.network.add_demand({1, question.network.nodes().size() - 3, 2});
  return question;
}

/// The figures of a run, and the work behind them.
struct Digits {
  std::vector<double> figures;
  std::uint64_t work = 0;
  bool stopped = false;

  void add(const Figure& figure) {
    figures.push_back(figure.value);
    if (figure.interval)
      figures.insert(figures.end(), {figure.interval->low, figure.interval->high});
  }
  void add(const CapacityResult& result) {
    add({result.capacity.value_or(-1), result.interval});
    for (const Figure& rate : result.rates) add(rate);
    if (result.paired_share) add(*result.paired_share);
    work = result.snapshots_solved;
    stopped = result.stop == Stop::interrupted;
  }
};

using Computation = std::function<Digits(const CapacityOptions&)>;

Computation capacity_digits(const Question& question) {
  return [question](const CapacityOptions& options) {
    const CapacityReport report = capacity_beside_optimum(question, options);
    Digits digits;
    if (report.optimum) digits.add(*report.optimum);
    digits.add(report.result);
    return digits;
  };
}

/// An interrupted run keeps its work, and three ranks finish it with the digits of an unbroken one.
void check_resumes_on_ranks(const Computation& compute, CapacityOptions options,
                            double tolerance = 0) {
  options.threads = 1;
  const Digits unbroken = compute(options);
  const Scratch scratch;
  options.checkpoint = scratch.path("run.checkpoint");

  std::atomic<bool> interrupt = false;
  CapacityOptions broken = options;
  broken.interrupt = &interrupt;
  broken.progress = [&](const Progress& progress) {
    if (progress.snapshots_solved > unbroken.work / 4) interrupt = true;
  };
  const Digits first = compute(broken);
  // The exact engine reports by the clock, and may finish between two reports.
  if (options.method != Method::exact) REQUIRE(first.stopped);
  CapacityOptions idle = options;
  idle.time_limit = 0;
  CHECK(compute(idle).work > unbroken.work / 5);

  std::vector<Digits> by_rank(3);
  const auto resume = [&](Team& team, int rank) {
    CapacityOptions own = options;
    own.team = &team;
    by_rank[rank] = compute(own);
  };
  REQUIRE(on_ranks(3, resume) == on_all(3, ""));
  for (const Digits& digits : by_rank) {
    REQUIRE(digits.figures.size() == unbroken.figures.size());
    for (std::size_t i = 0; i < digits.figures.size(); ++i)
      REQUIRE_THAT(digits.figures[i], near(unbroken.figures[i], tolerance));
  }
}

}  // namespace

TEST_CASE("a measure, demands and a fair rate resume on ranks, by every method") {
  for (const auto& [demands, objective] :
       {std::pair{false, Objective::total}, {true, Objective::total}, {true, Objective::fair}}) {
    CAPTURE(demands, objective);
    const Computation small = capacity_digits(mixed_question("grid:3x3", demands, objective));
    check_resumes_on_ranks(small, {Method::enumerate});
    check_resumes_on_ranks(small, {.method = Method::sample, .samples = 3000});
    check_resumes_on_ranks(small, {.method = Method::sample, .samples = 3000, .risk = 1e-6});
    check_resumes_on_ranks(capacity_digits(mixed_question("grid:3x4", demands, objective)),
                           {Method::exact}, 1e-9);
  }
}

TEST_CASE("a policy beside the optimum resumes on ranks") {
  const Question question = mixed_question("grid:3x3", true);
  check_resumes_on_ranks(capacity_digits(question),
                         {.method = Method::sample, .policy = Policy::greedy, .samples = 3000});
  const Computation evaluation = [&](const CapacityOptions& options) {
    const PolicyEvaluation found = evaluate_built_in(question, {options});
    Digits digits;
    digits.add(found.optimum);
    digits.add(found.policy);
    return digits;
  };
  check_resumes_on_ranks(evaluation, {.method = Method::enumerate, .policy = Policy::greedy});
  check_resumes_on_ranks(
      evaluation,
      {.method = Method::sample, .policy = Policy::greedy, .samples = 3000, .risk = 0.01});
}

TEST_CASE("sampled upgrades resume on ranks") {
  const Question plain{load_network("grid:4x4", {.p = 0.6, .q = 0.9})};
  const Question large{load_network("grid:18x18", {.p = 0.6, .q = 0.9})};
  for (const Question& question : {plain, large, mixed_question("grid:3x3", true)}) {
    const Computation compute = [&](const CapacityOptions& options) {
      const Upgrades found = upgrades_of(question, options);
      Digits digits{{}, found.samples, found.stop == Stop::interrupted};
      digits.add(found.capacity);
      for (const LinkUpgrade& link : found.links) digits.add(link.by_p);
      for (const CapacityBin& bin : found.distribution) digits.add(Figure{bin.probability});
      return digits;
    };
    check_resumes_on_ranks(compute, {.method = Method::sample, .samples = 400});
  }
}

TEST_CASE("the checkpoint of one kind of sample is refused by another") {
  const Scratch scratch;
  const Question question = mixed_question("grid:3x3", false);
  const CapacityOptions options{
      .method = Method::sample, .samples = 100, .checkpoint = scratch.path("file")};
  upgrades_of(question, options);
  CHECK_THROWS_WITH(capacity_of(question, options), has("other settings") && has("upgrades"));
}
