#include "entcap/region.hpp"

#include <algorithm>
#include <chrono>
#include <nlohmann/json.hpp>
#include <pugixml.hpp>
#include <thread>
#include <utility>

#include "entcap/network_file.hpp"
#include "tests/support/brute_force_question.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace entcap::test {
namespace {

/// Both demands need the middle link, and their users have no q. By hand, the first gets 0.5 × 0.8
/// × 0.25 alone, and the second 0.25 × 0.8 × 0.25. Whichever yields does so when both could go.
const std::string bottleneck = R"(
demands: [{source: "<a>", target: c}, {source: b, target: d}]
nodes: [{id: m, q: 0.5}, {id: n, q: 0.5}]
links:
  - {from: "<a>", to: m, p: 0.5}
  - {from: b, to: m, p: 0.25}
  - {from: m, to: n, p: 0.8}
  - {from: n, to: c, p: 1}
  - {from: n, to: d, p: 1}
)";

double brute_force_reach(Question question, double first, double second) {
  std::vector<Demand> demands = question.network.demands();
  demands[0].weight = first;
  demands[1].weight = second;
  question.network.clear_demands();
  for (const Demand& demand : demands) question.network.add_demand(demand);
  return brute_force_total(question);
}

double reach(const RateRegion& region, double first, double second) {
  double most = 0;
  for (const RegionCorner& corner : region.corners) {
    most = std::max(most, first * corner.rates[0].value + second * corner.rates[1].value);
  }
  return most;
}

Question crossing(int side) {
  const std::string last = std::to_string(side - 1);
  return {parse_network(
      "grid: {rows: " + std::to_string(side) + ", cols: " + std::to_string(side) + "}",
      {.p = 0.7,
       .q = 0.9,
       .demands = {{"r0c0", "r" + last + "c" + last}, {"r0c" + last, "r" + last + "c0"}}})};
}

TEST_CASE("the region of a shared link has the corners found by hand") {
  const RateRegion region = rate_region({parse_network(bottleneck)});
  CHECK(region.exact);
  CHECK_THAT(region.alone[0].value, near(0.1));
  CHECK_THAT(region.alone[1].value, near(0.05));
  REQUIRE(region.corners.size() == 2);
  CHECK_THAT(region.corners[0].rates[0].value, near(0.075));
  CHECK_THAT(region.corners[0].rates[1].value, near(0.05));
  CHECK_THAT(region.corners[0].over_time_sharing, near(1.75));
  CHECK_THAT(region.corners[1].rates[0].value, near(0.1));
  CHECK_THAT(region.corners[1].rates[1].value, near(0.025));
}

TEST_CASE("the corners reach as far as the brute force in every direction") {
  std::mt19937_64 random(16);
  std::size_t most_corners = 0;
  for (int trial = 0; trial < 40; ++trial) {
    CAPTURE(trial);
    Question question = random_question(
        random, {.nodes = 5, .links = 7, .channels = 1, .edge_cases = trial % 4 == 0}, 2);
    if (trial % 2 == 1) question.value = {};
    const RateRegion region =
        rate_region(question, {.capacity = {.method = Method::exact, .threads = 1}});
    const RateRegion early = rate_region(question, {.capacity = {.threads = 1}, .most_runs = 3});
    REQUIRE(region.exact);
    CHECK(early.cuts.size() <= 3);
    most_corners = std::max(most_corners, region.corners.size());
    std::vector<std::array<double, 2>> directions{{1, 1e-6}, {1e-6, 1}, {1, 1}, {1, 3}, {5, 2}};
    // If a corner were missing, the brute force would go beyond the line that takes its place.
    for (std::size_t i = 1; i < region.corners.size(); ++i) {
      const auto& left = region.corners[i - 1].rates;
      const auto& right = region.corners[i].rates;
      directions.push_back({left[1].value - right[1].value, right[0].value - left[0].value});
    }
    for (const auto& [first, second] : directions) {
      const double expected = brute_force_reach(question, first, second);
      CHECK_THAT(reach(region, first, second), near(expected, 1e-9));
      CHECK(reach(early, first, second) <= expected * (1 + 1e-9));
      CHECK(reach(early, first, second) * (1 + early.gap) >= expected * (1 - 1e-9));
    }
  }
  CHECK(most_corners >= 5);
}

TEST_CASE("a sampled region is repeatable, and its intervals hold the exact one") {
  const Question question = crossing(3);
  const RateRegion exact = rate_region(question, {.capacity = {.method = Method::exact}});
  const RegionOptions options{
      .capacity = {.method = Method::sample, .samples = 4000, .confidence = 0.9999}};
  const RateRegion sampled = rate_region(question, options);
  CHECK_FALSE(sampled.exact);
  CHECK(sampled.stop == Stop::finished);
  CHECK(sampled.corners == rate_region(question, options).corners);
  CHECK(reach(sampled, 1, 1) > 0.95 * reach(exact, 1, 1));
  const CapacityResult& last = sampled.cuts.back().total;
  const Interval noise = last.interval.value_or(Interval());
  CHECK(sampled.gap >= (noise.high - noise.low) / (2 * last.capacity.value_or(1)));
  for (const RegionCorner& corner : sampled.corners) {
    double low = 0;
    double high = 0;
    for (std::size_t k = 0; k < 2; ++k) {
      low += corner.weights[k] * corner.rates[k].interval.value_or(Interval()).low;
      high += corner.weights[k] * corner.rates[k].interval.value_or(Interval()).high;
    }
    const double truth = reach(exact, corner.weights[0], corner.weights[1]);
    CHECK((low < truth && truth < high));
  }
}

TEST_CASE("one time limit holds for all runs of a region") {
  // The first run is held up until the limit has passed, so none with both demands follows.
  bool delayed = false;
  const auto delay = [&](const Progress&) {
    if (!std::exchange(delayed, true)) std::this_thread::sleep_for(std::chrono::seconds(1));
  };
  const RateRegion estimated =
      rate_region(crossing(7), {.capacity = {.time_limit = 1, .progress = delay}});
  CHECK(estimated.cuts.size() <= 2);
  CHECK_FALSE(estimated.exact);
  const RateRegion none =
      rate_region(crossing(9), {.capacity = {.method = Method::exact, .time_limit = 0.1}});
  CHECK(none.corners.empty());
  CHECK(none.stop != Stop::finished);
}

TEST_CASE("a region refuses what it cannot answer") {
  CHECK_THROWS_WITH(rate_region({parse_network("chain: {links: 2}", {.q = 1})}),
                    has("two demands"));
  CHECK_THROWS_WITH(rate_region(crossing(2), {.capacity = {.method = Method::bounds}}),
                    has("no rates"));
  CHECK_THROWS_WITH(rate_region(crossing(2), {.capacity = {.policy = Policy::greedy}}),
                    has("optimal"));
}

TEST_CASE("the command region writes a table, JSON, a CSV file and a figure") {
  const Scratch scratch;
  const std::string network = scratch.write("n.yaml", bottleneck);
  const Outcome text = run_entcap(
      {"region", network, "--csv", scratch.path("r.csv"), "--svg", scratch.path("r.svg")});
  CHECK(text.exit_code == 0);
  CHECK_THAT(text.out,
             has("<a> – c: 0.1 ebits per time slot alone") && has("+75.00%") && has("is exact"));
  const std::string csv = read_file(scratch.path("r.csv"));
  CHECK(csv.starts_with("kind,first_rate,second_rate,"));
  CHECK(std::ranges::count(csv, '\n') == 5);
  CHECK(std::ranges::count(csv, ',') == 50);
  pugi::xml_document figure;
  REQUIRE(figure.load_file(scratch.path("r.svg").c_str()));
  CHECK(figure.select_nodes("//text[.='<a> – c' or .='time-sharing']").size() == 2);

  const auto json = nlohmann::json::parse(
      run_entcap({"region", network, "--measure", "negativity", "--json"}).out);
  CHECK_THAT(json["corners"][1]["rates"][1].get<double>(), near(0.0125));
  CHECK_THAT(json["demands"][0]["alone"].get<double>(), near(0.05));
  CHECK(run_entcap({"region", network, "--method", "exact", "--max-runs", "2"}).exit_code == 3);
}

}  // namespace
}  // namespace entcap::test
