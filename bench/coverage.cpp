// How often a 95% interval holds the exact value, over many seeds, as Markdown tables.
// Usage: bench_coverage [TABLE...]
#include <fmt/format.h>

#include <algorithm>

#include <cmath>
#include <numeric>
#include "bench/support/networks.hpp"
#include "bench/support/tables.hpp"
#include "entcap/capacity.hpp"
#include "entcap/network_file.hpp"
#include "network/valuation.hpp"

namespace {

using namespace entcap;

struct Coverage {
  /// Per cent of the seeds.
  double covered = 0;
  /// The widest half-width, in per cent of the value.
  double widest = 0;
};

Coverage coverage(const Question& question, double value, CapacityOptions options,
                  int seeds = 1000) {
  options.method = Method::sample;
  Coverage found;
  for (options.seed = 1; options.seed <= static_cast<std::uint64_t>(seeds); ++options.seed) {
    // A run that ends with no interval counts as a miss.
    const Interval interval = capacity_of(question, options).interval.value_or(Interval{1, 0});
    found.covered += interval.low <= value && value <= interval.high ? 100.0 / seeds : 0;
    found.widest = std::max(found.widest, 50 * (interval.high - interval.low) / value);
  }
  return found;
}

double exact(const Network& network) {
  return capacity(network, {Method::exact}).capacity.value_or(-1);
}

Network shortcut(const std::string& name) {
  return read_network(ENTCAP_SOURCE_DIR "/tests/networks/shortcut-" + name + ".yaml");
}

/// A ladder whose connection is rare too, with one more link. One path at most leaves the source.
Network long_ladder(std::size_t from, std::size_t to, double p) {
  Network network = parse_network("grid: {rows: 2, cols: 45}", {.p = 0.6, .q = 1});
  network.add_link({from, to, p});
  const std::size_t user = network.add_node("user");
  network.set_q(network.source(), 1);
  network.add_link({user, network.source(), 1});
  network.set_terminals(user, network.target());
  return network;
}

using Cases = std::vector<std::pair<const char*, Network>>;

Cases ordinary_cases() {
  return {{"nsfnet (ordinary)", bench::find_network("nsfnet").value_or(Network())},
          {"surfnet (rare)", bench::find_network("surfnet").value_or(Network())},
          {"3×3 grid, p = 0.999 (nearly certain)",
           parse_network("grid: {rows: 3, cols: 3}", {.p = 0.999, .q = 0.9})}};
}

Cases shortcut_cases() {
  return {{"A link between the users", shortcut("ladder")},
          {"A link inside", shortcut("inside")},
          {"A mesh between the users", shortcut("mesh")},
          {"A link between the users, on a rare connection", long_ladder(0, 89, 1e-5)},
          {"A link inside, on a rare connection", long_ladder(8, 35, 1e-3)}};
}

using Rules = std::vector<std::pair<const char*, CapacityOptions>>;

void print_rules(const Cases& cases, const Rules& rules) {
  fmt::print("\n| Network |");
  for (const auto& rule : rules) fmt::print(" {} |", rule.first);
  fmt::print("\n| --- |");
  for (std::size_t i = 0; i < rules.size(); ++i) fmt::print(" --- |");
  for (const auto& [name, network] : cases) {
    const double value = exact(network);
    fmt::print("\n| {} |", name);
    for (const auto& rule : rules) {
      fmt::print(" {:.1f}% |", coverage({network}, value, rule.second).covered);
    }
    std::fflush(stdout);
  }
  fmt::print("\n");
}

void print_stopping_rules() {
  print_rules(ordinary_cases(), {{"100 samples", {.samples = 100}},
                                 {"10,000 samples", {.samples = 10'000}},
                                 {"gap 20%", {.gap = 0.2}},
                                 {"gap 2%", {.gap = 0.02}},
                                 {"0.03 s", {.time_limit = 0.03}}});
}

void print_risk() {
  Cases cases = ordinary_cases();
  for (auto& [name, network] : shortcut_cases()) cases.emplace_back(name, std::move(network));
  print_rules(cases, {{"2,000 samples", {.samples = 2000, .risk = 0.05}},
                      {"gap 30%, or 20,000 samples", {.gap = 0.3, .samples = 20'000, .risk = 0.05}},
                      {"0.02 s", {.time_limit = 0.02, .risk = 0.05}}});
}

void print_shortcuts() {
  fmt::print("\n| Shortcut | Coverage after 5,000 samples | Widest half-width |\n");
  fmt::print("| --- | --- | --- |\n");
  for (const auto& [name, network] : shortcut_cases()) {
    const Coverage found = coverage({network}, exact(network), {.samples = 5000});
    fmt::print("| {} | {:.1f}% | {:.1f}% |\n", name, found.covered, found.widest);
  }
}

void print_fair() {
  fmt::print("\n| Network | Coverage of `fair` after 2,000 samples | Widest half-width |\n");
  fmt::print("| --- | --- | --- |\n");
  // On smaller networks the certain bounds close, and leave no interval to test.
  for (const char* name : {"nsfnet-3-demands"}) {
    const std::optional<Network> network = bench::find_network(name);
    if (!network) continue;
    const Question question{.network = *network, .objective = Objective::fair};
    const double value = capacity_of(question, {Method::exact}).capacity.value_or(-1);
    const Coverage found = coverage(question, value, {.samples = 2000}, 200);
    fmt::print("| {} | {:.1f}% | {:.1f}% |\n", name, found.covered, found.widest);
  }
}

/// On two equal links in a row, the k-th freshest pairs go together. Each one's age is negative
/// binomial.
double key_rate_of_two_links(const Question& question) {
  const Link& link = question.network.links().front();
  const int slots = question.block.slots;
  const Valuation valuation(question.network, question.value);
  std::vector<double> values;
  for (int ages = 0; ages < 2 * slots; ++ages) {
    const double werner = std::pow(werner_of(link.fidelity), 2) *
                          std::exp(-ages / question.block.coherence.value_or(0));
    values.push_back(valuation.value(0, {question.network.swap_gain(link.to), werner, 2}));
  }
  double sum = 0;
  for (int k = 0; k < 5 * slots * link.p; ++k) {
    std::vector<double> chances(slots);
    chances[k] = std::pow(link.p, k + 1);
    for (int age = k + 1; age < slots; ++age)
      chances[age] = chances[age - 1] * (1 - link.p) * age / (age - k);
    for (int a = 0; a < slots; ++a)
      sum +=
          chances[a] * std::inner_product(chances.begin(), chances.end(), values.begin() + a, 0.0);
  }
  return sum / slots;
}

/// Each has an exact value by another method than its samples take.
void print_questions() {
  Question block{parse_network("chain: {links: 2}", {.p = 0.02, .q = 0.9, .fidelity = 0.99}),
                 {.measure = Measure::bb84},
                 {.slots = 1000, .coherence = 5000}};
  Question rare{parse_network("grid: {rows: 4, cols: 4}", {.p = 0.1, .q = 0.9})};
  Question mesh{parse_network("grid: {rows: 3, cols: 3}", {.p = 0.6, .q = 0.9, .channels = 3})};
  for (const auto& [network, side] : {std::pair(&rare.network, 4UL), {&mesh.network, 3UL}}) {
    for (const std::size_t user : {network->source(), network->target()}) network->set_q(user, 0.9);
    network->add_demand({side - 1, side * (side - 1)});
  }
  Question fair = rare;
  fair.objective = Objective::fair;
  const auto exactly = [](const Question& question) {
    return capacity_of(question, {Method::exact}).capacity.value_or(-1);
  };
  fmt::print(
      "\n| Question | Coverage after 2,000 samples | Widest half-width |\n| --- | --- | --- |\n");
  const std::tuple<const char*, const Question&, double> rows[] = {
      {"Two links, 1,000 slots and a coherence time", block, key_rate_of_two_links(block)},
      {"Two rare demands", rare, exactly(rare)},
      {"The same, `fair`", fair, exactly(fair)},
      {"Two demands on a 3×3 grid with 3 channels", mesh, exactly(mesh)}};
  for (const auto& [name, question, value] : rows) {
    const Coverage found = coverage(question, value, {.samples = 2000}, 200);
    fmt::print("| {} | {:.1f}% | {:.1f}% |\n", name, found.covered, found.widest);
    std::fflush(stdout);
  }
}

}  // namespace

int main(int argc, char** argv) try {
  bench::run_tables({{"rules", print_stopping_rules},
                     {"shortcuts", print_shortcuts},
                     {"risk", print_risk},
                     {"fair", print_fair},
                     {"questions", print_questions}},
                    {argv + 1, argv + argc});
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
