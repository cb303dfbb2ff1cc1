// Rare links that are worth far more than the common ones.
#include <cmath>

#include "capacity/sampling/design.hpp"
#include "capacity/sampling/moments.hpp"
#include "entcap/network_file.hpp"
#include "solvers/router.hpp"
#include "tests/capacity/reference.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/json_fields.hpp"
#include "tests/support/random_networks.hpp"

using namespace entcap;
using namespace entcap::test;

namespace {

/// Of so many seeds, those whose interval after 5,000 samples holds `value` and is within ±25%.
int good_intervals(const Network& network, double value, int seeds) {
  int good = 0;
  for (int seed = 1; seed <= seeds; ++seed) {
    const CapacityOptions options{
        .method = Method::sample, .samples = 5000, .seed = static_cast<std::uint64_t>(seed)};
    const Interval interval = capacity(network, options).interval.value_or(Interval{});
    good += interval.low <= value && value <= interval.high &&
            interval.high - interval.low < 0.5 * value;
  }
  return good;
}

}  // namespace

TEST_CASE("intervals allow for a rare link or mesh, between the users or inside") {
  const std::pair<std::string, double> cases[] = {
      {"ladder", 3.78763815376e-6}, {"inside", 3.92279351026e-6}, {"mesh", 4.82742629336e-6}};
  for (const auto& [name, value] : cases) {
    CAPTURE(name);
    const Network network = read_network(source_file("tests/networks/shortcut-" + name + ".yaml"));
    CHECK(good_intervals(network, value, 20) >= 17);
  }
}

TEST_CASE("intervals allow for a shortcut where the connection is rare too") {
  for (const auto& [from, to, p] : {std::tuple{0, 89, 1e-5}, {8, 35, 1e-3}}) {
    Network network = grid(2, 45, 0.6, 1);
    network.add_link({static_cast<std::size_t>(from), static_cast<std::size_t>(to), p});
    // Behind a single link only one path counts, which keeps the exact value in reach.
    const std::size_t user = network.add_node("user");
    network.set_q(network.source(), 1);
    network.add_link({user, network.source(), 1});
    network.set_terminals(user, network.target());
    CAPTURE(from);
    CHECK(good_intervals(network, capacity(network, {Method::exact}).capacity.value_or(0), 10) >=
          8);
  }
}

TEST_CASE("auto does not miss a shortcut across a strip") {
  const Outcome outcome = run_entcap({"capacity", source_file("tests/networks/shortcut-strip.yaml"),
                                      "--samples", "20000", "--time-limit", "60", "--json"});
  CHECK_THAT(json_number(outcome.out, "capacity"), near(5.92e-8, 0.05));
}

TEST_CASE("an interval without a proven range says so") {
  std::vector<std::string> words{"capacity", "grid:14x14", "--p",    "0.35",      "--q",
                                 "1",        "--method",   "sample", "--samples", "1000"};
  CHECK_THAT(run_entcap(words).out, has("may miss rare, valuable outcomes"));
  words.emplace_back("--json");
  CHECK_THAT(run_entcap(words).out, has("\"allows_for_unseen\":false"));
  words[3] = "0.6";
  CHECK_THAT(run_entcap(words).out, has("\"allows_for_unseen\":true"));
}

TEST_CASE("the strata of shortcuts add up to the capacity, and keep within their ranges") {
  std::mt19937_64 seeds(3);
  const Deadline never;
  int found = 0;
  for (int round = 0; round < 80; ++round) {
    Network network = random_network(seeds, {6, 9, 2});
    for (std::size_t i = 0; i < network.links().size(); ++i) {
      if (seeds() % 2 == 0) network.set_p(i, network.links()[i].p / 10);
    }
    const SnapshotSampler sampler{PairCounts(network)};
    const auto length = static_cast<Shortcuts::Length>(round % 2);
    const auto shortcuts = Shortcuts::find({0.2, length}, LossGraph(network), sampler);
    if (!shortcuts) continue;
    ++found;
    const Question question{network};
    const auto router = make_router(question, SnapshotSolver::paths, Policy::optimal, never);
    DrawScratch scratch;
    double mean = 0;
    double variance = 0;
    double excess = 0;
    constexpr int draws = 10'000;
    for (const bool with_shortcut : {false, true}) {
      const Stratum stratum{.shortcuts = std::make_shared<Shortcuts>(*shortcuts),
                            .with_shortcut = with_shortcut};
      const double range = shortcuts->path_worth(with_shortcut) * most_paths(network);
      Moments moments;
      for (int i = 0; i < draws; ++i) {
        Random random(round, i, with_shortcut);
        double value = 0;
        stratum.draw(sampler, random, scratch, [&](const LazySnapshot& snapshot, double weight) {
          value = weight * router->settled_value(snapshot.whole(scratch.whole)).lower;
        });
        moments.add(value);
        excess = std::max(excess, value - range * (1 + 1e-12));
      }
      mean += moments.mean;
      variance += moments.variance() / draws + std::pow(range / draws, 2);
    }
    CAPTURE(round);
    if (length == Shortcuts::Length::loss) REQUIRE(excess == 0);
    REQUIRE(std::abs(mean - brute_force_capacity(network)) < 4.5 * std::sqrt(variance));
  }
  CHECK(found > 30);
}
