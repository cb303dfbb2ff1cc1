// The three ceilings, against brute force, the full linear program and the capacity.
#include "entcap/ceilings.hpp"

#include <ClpSimplex.hpp>
#include <cmath>
#include <numbers>

#include "entcap/network_source.hpp"
#include "tests/support/brute_force_question.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/json_fields.hpp"
#include "tests/support/random_networks.hpp"

using namespace entcap;
using namespace entcap::test;

namespace {

bool agree(double found, double expected, double share) {
  return std::abs(found - expected) <= share * expected;
}

double bits(double eta) {
  return -std::log1p(-eta) / std::numbers::ln2;
}

double eta_of(const Link& link) {
  return std::pow(10, -link.loss_db.value() / 10);
}

double best_route(const Network& network, std::size_t node, unsigned seen, double eta,
                  int channels) {
  if (node == network.target()) return channels * bits(eta);
  double best = 0;
  seen |= 1U << node;
  for (const Link& link : network.links()) {
    if ((link.from != node && link.to != node) || (seen >> link.other(node) & 1) != 0) continue;
    best = std::max(best, best_route(network, link.other(node), seen, eta * eta_of(link),
                                     std::min(channels, link.channels)));
  }
  return best;
}

double least_of_all_cuts(const Network& network) {
  double least = HUGE_VAL;
  for (unsigned side = 0; side < 1U << network.nodes().size(); ++side) {
    const auto holds = [&](std::size_t node) { return (side >> node & 1) != 0; };
    if (!holds(network.source()) || holds(network.target())) continue;
    double cut = 0;
    for (const Link& link : network.links()) {
      const double eta =
          link.heralding == Heralding::direct ? eta_of(link) : std::sqrt(eta_of(link));
      if (holds(link.from) != holds(link.to)) cut += link.channels * bits(eta);
    }
    least = std::min(least, cut);
  }
  return least;
}

/// A row for each two nodes, and a column for each swap, also at the users.
double full_program(const Network& network) {
  const int n = static_cast<int>(network.nodes().size());
  const auto row = [&](std::size_t a, std::size_t b) {
    return static_cast<int>(std::min(a, b) * n + std::max(a, b));
  };
  std::vector<double> made(static_cast<std::size_t>(n) * n);
  for (const Link& link : network.links()) made[row(link.from, link.to)] += link.channels * link.p;
  ClpSimplex program;
  program.setLogLevel(0);
  program.setPrimalTolerance(1e-11);
  program.setDualTolerance(1e-11);
  program.resize(n * n, 0);
  for (int i = 0; i < n * n; ++i) program.setRowBounds(i, -COIN_DBL_MAX, made[i]);
  const int users = row(network.source(), network.target());
  const double one = 1;
  program.addColumn(1, &users, &one, 0, COIN_DBL_MAX, -1);
  for (int k = 0; k < n; ++k) {
    for (int i = 0; i < n; ++i) {
      for (int j = 0; j < i; ++j) {
        const std::vector rows{row(i, k), row(k, j), row(i, j)};
        const std::vector entries{1.0, 1.0, -network.swap_gain(k)};
        if (k != i && k != j) program.addColumn(3, rows.data(), entries.data());
      }
    }
  }
  program.primal();
  return -program.objectiveValue();
}

const std::string long_haul = R"(
source: s
target: t
defaults: {q: 0.7, channels: 40, fidelity: 0.985}
fiber: {efficiency: 0.6}
links:
  - {from: s, to: 1, length_km: 18}
  - {from: 1, to: 2, length_km: 31}
  - {from: 2, to: 3, length_km: 12}
  - {from: 3, to: 4, length_km: 40}
  - {from: 4, to: 5, length_km: 22}
  - {from: 5, to: 6, length_km: 35}
  - {from: 6, to: 7, length_km: 15}
  - {from: 7, to: t, length_km: 27}
)";

std::string one_link(const std::string& keys) {
  return "{source: s, target: t, links: [{from: s, to: t, " + keys + "}]}";
}

bool has(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

}  // namespace

TEST_CASE("the ceilings have their reference values") {
  const std::string json =
      run_entcap({"ceilings", "-", "--json", "--slot-time", "1ms"}, long_haul).out;
  CHECK(agree(json_number(json, "direct"), 0.005771068722, 1e-9));
  CHECK(agree(json_number(json, "memory"), 1.598640631, 1e-9));
  CHECK(agree(json_number(json, "network"), 9.957860481, 1e-9));
  CHECK(agree(json_number(json, "memory_per_second"), 1598.640631, 1e-9));
  for (const auto& [name, memory] : {std::pair{"five-node", 1.612774},
                                     {"abilene", 1.44922032},
                                     {"nsfnet", 0.514888223},
                                     {"surfnet", 0.0549951487}}) {
    const Network network =
        NetworkSource(source_file(std::string("configs/networks/") + name + ".yaml")).network();
    CHECK(agree(memory_ceiling(network).value.value(), memory, 1e-9));
  }
}

TEST_CASE("the best route and the least cut are those of brute force") {
  std::mt19937_64 random(1);
  for (int round = 0; round < 300; ++round) {
    Network network =
        random_network(random, {4 + round % 5, 8 + round % 9, round % 2 == 0 ? 4 : 200});
    for (std::size_t i = 0; i < network.links().size(); ++i) {
      Link link = network.links()[i];
      link.loss_db = static_cast<double>(1 + random() % 8) * (round % 3 == 0 ? 40 : 0.7);
      link.heralding = static_cast<Heralding>(random() % 2);
      link.p = eta_of(link) / 2;
      network.set_link(i, link);
    }
    CAPTURE(round);
    CHECK(agree(direct_ceiling(network).value.value(),
                best_route(network, network.source(), 0, 1, max_channels), 1e-12));
    CHECK(agree(network_ceiling(network).value.value(), least_of_all_cuts(network), 1e-12));
  }
}

TEST_CASE("the memory ceiling is the optimum of the full program, at any scale") {
  std::mt19937_64 random(2);
  for (int round = 0; round < 300; ++round) {
    Network network = random_network(random, {4 + round % 7, 9 + round % 5, 5, round % 2 == 0});
    const double expected = full_program(network);
    const double scale = round % 3 == 0 ? 1e-200 : 1;
    for (std::size_t i = 0; i < network.links().size(); ++i)
      network.set_p(i, scale * network.links()[i].p);
    const Ceiling found = memory_ceiling(network);
    CAPTURE(round, expected, found.value.value());
    CHECK(found.exact);
    CHECK(std::abs(found.value.value() / scale - expected) <= 1e-8 * expected + 1e-10);
    const Ceiling hurried = memory_ceiling(network, {.time_limit = 0});
    CHECK(hurried.value.value() / scale >= expected - 1e-10);
  }
}

TEST_CASE("a dead end can raise the memory ceiling") {
  const std::string chain = R"({source: s, target: t, defaults: {q: 0.5, p: 1, channels: 100},
    nodes: [{id: v, q: 0.1}, {id: x, q: 1}], links: [{from: s, to: a, channels: 1}, {from: a, to: v},
    {from: v, to: b}, {from: b, to: t, channels: 1})";
  const auto memory = [](const std::string& text) {
    return json_number(run_entcap({"ceilings", "-", "--json"}, text).out, "memory");
  };
  CHECK(agree(memory(chain + "]}"), 1.0 / 3, 1e-9));
  CHECK(agree(memory(chain + ", {from: v, to: x}]}"), 0.5, 1e-9));
}

TEST_CASE("no rate exceeds the memory ceiling") {
  std::mt19937_64 random(3);
  for (int round = 0; round < 128; ++round) {
    Question question = random_question(random, {3 + round % 2, 4, 2}, 1);
    if ((round & 1) != 0) question.block.slots = 2;
    if ((round & 3) == 3) question.block.lifetime = 2.5;
    if ((round & 5) == 5) question.block.coherence = 25;
    if ((round & 8) != 0) question.network.set_memories(random() % 4, 2);
    if ((round & 16) != 0) question.network.set_purify(random() % 4, 1);
    if ((round & 32) != 0) question.objective = Objective::fair;
    const Ceilings found = ceilings_of(question, {.method = Method::exact, .threads = 1});
    CAPTURE(round);
    REQUIRE(found.result.exact);
    const double rate = found.result.capacity.value() / capacity_per_rate(question);
    CHECK(agree(rate, found.result.rates.at(0).value, 1e-12));
    // The ceiling counts pairs, and only a custom measure can make one worth more than 1.
    const double best = question.value.measure == Measure::custom ? question.value.function(1) : 1;
    CHECK(rate <= best * found.memory.value.value());
  }
}

TEST_CASE("a large network or a limit leaves a bound on the memory ceiling") {
  // Every link of a chain of 256 is under 8 swaps.
  const Ceiling merged =
      memory_ceiling(NetworkSource("chain:257").network({.p = 1, .q = 0.5}), {.time_limit = 0});
  CHECK((!merged.exact && has(merged.note, "250 nodes")));
  CHECK((merged.value > 1.0 / 256 && merged.value < 1.1 / 256));
  const std::atomic<bool> interrupt{true};
  const Network grid = NetworkSource("grid:5x5").network({.p = 1, .q = 0.5});
  CHECK(has(memory_ceiling(grid, {.interrupt = &interrupt}).note, "interrupted"));
  CHECK(has(memory_ceiling(grid, {.time_limit = 0}).note, "--time-limit"));
}

TEST_CASE("a ceiling that is missing has a note, and several demands are refused") {
  for (const auto& [keys, note] : {std::pair{"p: 0.5", "has neither"},
                                   {"p: 0.5, length_km: 100", "a p that each fibre allows"},
                                   {"loss_db: 0", "infinite"}}) {
    const std::string json = run_entcap({"ceilings", "-", "--json"}, one_link(keys)).out;
    CAPTURE(json);
    CHECK((has(json, R"("direct":null)") && has(json, R"("network":null)") && has(json, note)));
  }
  CHECK(has(run_entcap({"ceilings", "chain:3", "--q", "1"}).out, "generator's default"));
  const Outcome two =
      run_entcap({"ceilings", "chain:3", "--q", "1", "--demand", "s", "t", "--demand", "s", "1"});
  CHECK((two.exit_code == 2 && has(two.err, "ceilings are for one demand")));
}

TEST_CASE("capacity compares like with like") {
  const auto said = [](std::vector<std::string> flags) {
    flags.insert(flags.begin(), {"capacity", "-"});
    return run_entcap(flags, long_haul).out;
  };
  CHECK(has(said({}), "noisy ones"));
  CHECK(has(said({"--fidelity", "1"}), "; the rate beats it"));
  CHECK(has(said({"--fidelity", "0.9", "--measure", "bb84"}), "does not beat it"));
  CHECK(has(said({"--measure", "negativity"}), "cannot be compared"));
  CHECK(agree(json_number(said({"--json"}), "direct_bound"), 0.005771068722, 1e-9));
  CHECK(
      has(said({"--json", "--demand", "s", "t", "--demand", "1", "2"}), R"("direct_bound":null)"));
}

TEST_CASE("a figure draws a ceiling once where its lines share it") {
  const Scratch scratch;
  scratch.write("net.yaml", long_haul);
  const std::string file = scratch.write("study.yaml", R"(
network: net.yaml
sweep: {length_scale: [1, 2], q: [0.5, 0.9]}
figures: [{x: length_scale, lines: q, ceilings: [direct, memory]}]
)");
  REQUIRE(run_entcap({"run", file, "-o", scratch.path("out")}).exit_code == 0);
  const std::string svg = read_file(scratch.path("out/capacity-vs-length_scale.svg"));
  CHECK((has(svg, ">direct ceiling<") && has(svg, ">memory ceiling, q = 0.9<")));
  const std::string csv = read_file(scratch.path("out/results.csv"));
  CHECK((has(csv, ",direct_bound\n") && has(csv, ",0.00577106872")));
}
