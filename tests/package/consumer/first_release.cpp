// A program written against the headers of release 0.1.0, which every later release must build and
// run. Never adapt it to a change: if it fails, the change has broken somebody's program.
//
// It leans on what a header can break in passing: the order of an aggregate's members, the values
// of enumerators, a function that gains an overload or a parameter, and a new pure virtual.
#include <entcap/capacity.hpp>
#include <entcap/collect.hpp>
#include <entcap/error.hpp>
#include <entcap/export.hpp>
#include <entcap/expression.hpp>
#include <entcap/model.hpp>
#include <entcap/model_file.hpp>
#include <entcap/network.hpp>
#include <entcap/network_file.hpp>
#include <entcap/route.hpp>
#include <entcap/routing.hpp>
#include <entcap/snapshot_model.hpp>
#include <entcap/solve.hpp>
#include <entcap/team.hpp>
#include <entcap/upgrades.hpp>
#include <entcap/version.hpp>
// The standard headers come last, so that each one above must stand without them.
#include <cmath>
#include <fstream>
#include <iostream>
#include <sstream>
#include <type_traits>

#define EXPECT(...) expect(static_cast<bool>(__VA_ARGS__), __LINE__, #__VA_ARGS__)

namespace {

using namespace entcap;
namespace fs = std::filesystem;

int failures = 0;

void expect(bool holds, int line, const char* text) {
  if (holds) return;
  std::cerr << "line " << line << ": " << text << '\n';
  ++failures;
}

bool near(std::optional<double> value, double expected) {
  return value && std::abs(*value - expected) < 1e-7;
}

/// Compiles only if the function has no overload, and has exactly this signature.
template <class Signature, class Function>
Signature* only(Function* function) {
  return function;
}

template <class Enum>
constexpr bool counts_from_zero(std::initializer_list<Enum> values) {
  int next = 0;
  for (const Enum value : values) {
    if (static_cast<int>(value) != next++) return false;
  }
  return true;
}

static_assert(counts_from_zero({Method::automatic, Method::exact, Method::enumerate, Method::bounds,
                                Method::most_likely, Method::sample}));
static_assert(counts_from_zero({Stop::finished, Stop::gap, Stop::time_limit, Stop::memory_limit,
                                Stop::too_large, Stop::unproven, Stop::interrupted}));
static_assert(counts_from_zero({SnapshotSolver::paths, SnapshotSolver::cbc}));
static_assert(counts_from_zero({Policy::optimal, Policy::greedy, Policy::local}));
static_assert(counts_from_zero({ModelFormat::lp, ModelFormat::mps, ModelFormat::nl}));
static_assert(counts_from_zero({Form::milp, Form::miqcp}));
static_assert(counts_from_zero({SolveStatus::optimal, SolveStatus::infeasible,
                                SolveStatus::unbounded, SolveStatus::time_limit,
                                SolveStatus::node_limit, SolveStatus::interrupted}));
static_assert(counts_from_zero({Shortfall::missing, Shortfall::unreadable, Shortfall::no_solution,
                                Shortfall::infeasible, Shortfall::stopped, Shortfall::suboptimal,
                                Shortfall::unconfirmed}));
static_assert(std::is_same_v<Snapshot, std::vector<int>> && max_channels >= 100'000);
static_assert(std::is_base_of_v<std::runtime_error, Error> && std::is_base_of_v<Error, InputError>);
static_assert(std::is_move_assignable_v<Team> && std::is_copy_assignable_v<SnapshotModel>);

/// C = 0.1 + (1 - 0.5²) × 0.4 × 0.9, and the full snapshot delivers 1 + 0.9.
constexpr double triangle_capacity = 0.37;
constexpr double full_capacity = 1.9;

Network triangle() {
  Network network;
  network.set_name("triangle");
  const std::size_t s = network.add_node("s");
  const std::size_t r = network.add_node(Node{"r", 0.9, 6.0, 52.0});
  const std::size_t t = network.add_node("t", std::nullopt);
  network.add_link({s, r, 0.5, 2, 12.5});
  network.add_link({.from = r, .to = t, .p = 0.4});
  network.add_link({s, t, 0.1});
  network.set_terminals(s, t);
  return network;
}

void networks() {
  Network network = triangle();
  network.validate();
  network.validate(network.full_snapshot());
  EXPECT(network.name() == "triangle" && network.has_terminals());
  EXPECT(network.source() == 0 && network.target() == 2 && network.find_node("r") == 1U);
  EXPECT(network.nodes()[1].lon == 6.0 && network.nodes()[1].lat == 52.0);
  EXPECT(network.links()[0].length_km == 12.5 && network.links()[0].other(1) == 0);
  EXPECT(network.swap_gain(1) == 0.9 && network.full_snapshot() == Snapshot{2, 1, 1});
  network.set_q(1, 0.5);
  network.set_p(2, 0.2);
  network.set_channels(0, 1);
  EXPECT(network != triangle() && near(capacity(network).capacity, 0.3));
}

void network_files(const fs::path& folder) {
  const auto to_yaml = only<std::string(const Network&)>(&network_yaml);
  const auto read = only<Network(const fs::path&, const ReadOptions&)>(&read_network);
  const auto parse =
      only<Network(std::string_view, const ReadOptions&, const std::string&)>(&parse_network);
  std::ofstream(folder / "triangle.yaml") << to_yaml(triangle());
  EXPECT(read(folder / "triangle.yaml", {}) == triangle());

  int warnings = 0;
  const ReadOptions options{"a", "c", {},  0.8, 3,    0.1,
                            0.5, 2.0, 50., {},  true, [&](const std::string&) { ++warnings; }};
  const Network chain = parse("from,to\na,b\nb,b\nb,c\n", options, "links.csv");
  EXPECT(warnings > 0 && chain.links().size() == 2 && chain.links()[0].channels == 3);
  EXPECT(near(chain.links()[0].p, 0.05) && chain.swap_gain(1) == 0.8);

  std::optional<InputError> fault;
  try {
    parse_network("links:\n  - {from: a, to: b, p: 2}\n", {}, "bad.yaml");
  } catch (const InputError& error) {
    fault = error;
  }
  EXPECT(fault && fault->file() == "bad.yaml" && fault->line() == 2 && !fault->cause().empty());
  EXPECT(std::string(InputError("f", 3, "cause").what()) == "f:3: cause");
}

void routings() {
  const Network network = triangle();
  const Snapshot full = network.full_snapshot();
  const auto solve_snapshot =
      only<Routing(const Network&, const Snapshot&, const RouteOptions&)>(&route);
  const std::atomic<bool> interrupt{false};
  const Routing best =
      solve_snapshot(network, full, {SnapshotSolver::cbc, Policy::optimal, 600.0, &interrupt});
  EXPECT(best.optimal && near(best.capacity, full_capacity) && near(best.upper, full_capacity));
  EXPECT(near(route(network, {1, 1, 0}, {.policy = Policy::local}).capacity, 0.9));

  const auto follow = only<Path(const Network&, std::vector<std::size_t>, int)>(&make_path);
  const auto sum = only<Routing(std::vector<Path>)>(&make_routing);
  const auto check = only<void(const Network&, const Snapshot&, const Routing&)>(&check_routing);
  const Routing own = sum({follow(network, {0, 1}, 1), make_path(network, {2})});
  check(network, full, own);
  EXPECT(own.paths == best.paths && near(own.capacity, full_capacity));
  EXPECT(only<std::vector<Swap>(const Routing&)>(&swaps)(own) == std::vector{Swap{1, 0, 1, 1}});

  // A path that is written out by hand has only the members that this release had.
  const Path by_hand{{0, 1, 2}, {0, 1}, 0.9, 1};
  EXPECT(by_hand == own.paths[1]);
  EXPECT(near(make_routing({by_hand}).capacity, 0.9));
  check_routing(network, full, Routing{{by_hand}, 0.9, infinity, false});
}

void capacities(const fs::path& folder) {
  const Network network = triangle();
  const auto compute = only<CapacityResult(const Network&, const CapacityOptions&)>(&capacity);
  for (const Method method : {Method::automatic, Method::exact, Method::enumerate, Method::bounds,
                              Method::most_likely, Method::sample}) {
    const CapacityResult result = compute(network, {method});
    EXPECT(result.lower <= triangle_capacity && triangle_capacity <= result.upper);
    EXPECT(near(result.full_snapshot_capacity, full_capacity));
  }

  const std::atomic<bool> interrupt{false};
  Team team;
  const CapacityResult sampled =
      capacity(network, {Method::sample, SnapshotSolver::paths, Policy::greedy, 600.0, std::nullopt,
                         5000, std::nullopt, 7, 0.999, 1, 1 << 26, folder / "saved", 2.0,
                         &interrupt, [](const Progress&) {}, &team});
  EXPECT(sampled.samples == 5000 && sampled.stop == Stop::finished && fs::exists(folder / "saved"));
  const Interval interval = sampled.interval.value_or(Interval{});
  EXPECT(interval.confidence == 0.999);
  EXPECT(interval.low <= triangle_capacity && triangle_capacity <= interval.high);

  const CapacityResult made{Method::sample,        Stop::gap, false, 0.5, 0.1, 0.9,
                            Interval{0.4, 0.6, 1}, 2.0,       3,     4,   5.0};
  EXPECT(made.capacity == 0.5 && made.upper == 0.9 && made.interval == Interval{0.4, 0.6, 1});
  EXPECT(made.snapshots_solved == 3 && made.samples == 4 && made.seconds == 5 && made != sampled);
  EXPECT(Progress{0.5, 7}.snapshots_solved == 7);

  const Upgrades advice =
      only<Upgrades(const Network&, const CapacityOptions&)>(&upgrades)(network, {});
  EXPECT(advice.exact && advice.stop == Stop::finished && advice.samples == 0);
  EXPECT(near(advice.capacity.value, triangle_capacity) && !advice.connected.interval);
  const LinkUpgrade& link = advice.links.at(0);
  EXPECT(link.link == 2 && near(link.by_p.value, 1) && near(link.extra_channel.value, 0.1));
  const RepeaterUpgrade& repeater = advice.repeaters.at(0);
  EXPECT(repeater.node == 1 && near(repeater.by_q.value, 0.3));
  const CapacityBin& top = advice.distribution.back();
  EXPECT(advice.distribution_exact && near(top.low, top.high) && near(top.probability, 0.03));
}

void models(const fs::path& folder) {
  Model model("knapsack");
  const Variable tent = model.add_binary("tent");
  const Variable water = model.add_continuous("water", 0, 4);
  const Variable tins = model.add_integer("tins");
  Expression weight = 3 * tent;
  weight.add(1, water) += tins * 4 / 2;
  model.add_constraint(weight <= 5, "weight");
  model.add_constraint(Constraint{1, water - tins, 4});
  model.add_constraint(-tins >= -3);
  model.maximize(10 * tent + 2 * water + tins);
  EXPECT(model.is_linear() && model.sense() == Sense::maximize && model.name() == "knapsack");
  EXPECT(model.variables()[0] == Column{"tent", 0, 1, true} && model.variables()[0].is_binary());
  EXPECT(model.constraints()[0].upper == 5 && model.objective().terms()[1] == Term{1, 2});
  EXPECT(model.find_variable("tins") && model.variable(2).index() == 2);
  EXPECT((tent * water).products() == std::vector{Product{0, 1, 1}} && (tins == 1).lower >= 0);

  const auto optimise =
      only<Solution(const Model&, const SolveOptions&, std::span<const double>)>(&solve);
  const Solution solution = optimise(model, {600.0, 1000, nullptr}, std::vector<double>{0, 1, 0});
  EXPECT(solution.status == SolveStatus::optimal && near(solution.objective, 14));
  EXPECT(near(solution.value(water), 2) && near(weight.evaluate(solution.values), 5));
  const Evaluation heavy = model.evaluate(std::vector<double>{1, 4, 0});
  const Violation violation = heavy.violations.at(0);
  EXPECT(!heavy.feasible() && violation.kind == Violation::Kind::constraint);
  EXPECT(model.describe(violation) == "constraint 'weight' is violated by 2");

  std::ostringstream text;
  write_model(model, text, only<ModelFormat(std::string_view)>(&model_format_named)("LP"), "note");
  EXPECT(text.str().find(name_in_files(model, 1)) != std::string::npos);
  write_model(model, folder / "knapsack.nl");
  EXPECT(fs::exists(folder / "knapsack.col"));
  EXPECT(objective_sign(model, only<ModelFormat(const fs::path&)>(&model_format_of)("a.mps")) < 0);
}

void external_solvers(const fs::path& folder) {
  const Network network = triangle();
  const Snapshot full = network.full_snapshot();
  const SnapshotModel program(network, full, only<Form(std::string_view)>(&form_named)("milp"));
  const std::vector<double> values = program.values_of(route(network, full));
  EXPECT(near(solve(program.model()).objective, full_capacity * program.objective_factor()));
  EXPECT(near(program.routing_of(values).capacity, full_capacity));

  const auto export_one =
      only<ExportedModel(const Network&, const Snapshot&, const fs::path&, Form)>(&export_snapshot);
  EXPECT(export_one(network, full, folder / "one.lp", Form::milp).variables == values.size());
  {
    std::ofstream solution(folder / "one.sol");
    solution << "# Objective value = 1.9\n";
    for (std::size_t i = 0; i < values.size(); ++i) {
      solution << name_in_files(program.model(), i) << ' ' << values[i] << '\n';
    }
  }
  const auto read = only<Routing(const Network&, const Snapshot&, const fs::path&)>(&read_routing);
  EXPECT(near(read(network, full, folder / "one.sol").capacity, full_capacity));

  const Selection top = only<Selection(std::string_view)>(&parse_selection)("top:12");
  EXPECT(top == Selection{Selection::Kind::top, 12} && to_string(top) == "top:12");
  const auto export_all =
      only<ExportSummary(const Network&, const fs::path&, const ExportOptions&)>(&export_snapshots);
  const ExportSummary summary = export_all(
      network, folder / "models", {ModelFormat::mps, Form::miqcp, top, 1, 100, 1, nullptr, {}});
  EXPECT(summary.snapshots == 12 && near(summary.probability, 1) && fs::exists(summary.manifest));
  const auto gather = only<Collection(const fs::path&, const CollectOptions&)>(&collect);
  const Collection collection = gather(folder / "models", {600, 0.95, 1, nullptr, [](double) {}});
  EXPECT(collection.models == summary.models && !collection.result.exact);
  EXPECT(collection.unsettled.at(0).shortfall == Shortfall::missing);
}

/// The transport of a team with one process.
class Solitary : public Transport {
 public:
  int rank() const override { return 0; }
  int size() const override { return 1; }
  int local_size() const override { return 1; }
  void send(int, std::string) override { throw Error("there is nobody to send to"); }
  std::optional<Message> receive() override { return std::nullopt; }
};

void teams() {
  Team team(std::make_unique<Solitary>());
  EXPECT(team.leads() && team.size() == 1 && team.local_size() == 1 && team.threads(1) == 1);
  std::uint64_t handed = 0;
  std::size_t bytes = 0;
  team.share({2, [&] { return handed < 10 ? std::optional(handed++) : std::nullopt; },
              [](std::uint64_t unit, int) { return std::string(unit, 'x'); },
              [&](std::uint64_t, const std::string& result) { bytes += result.size(); }, [] {},
              [] { return false; }, [] {}, [](const std::string&) {}});
  EXPECT(bytes == 45 && team.broadcast("word") == "word" && team.work_seconds() >= 0);
  EXPECT(Transport::Message{1, "bytes"}.sender == 1);
}

void names() {
  std::string_view (*const name_of_method)(Method) = name_of;
  EXPECT(name_of_method(Method::most_likely) == "most-likely");
  EXPECT(name_of(Stop::time_limit) == "time-limit" && name_of(Policy::greedy) == "greedy");
  EXPECT(name_of(SnapshotSolver::cbc) == "cbc" && name_of(Shortfall::no_solution) == "no-solution");
  EXPECT(name_of(ModelFormat::nl) == "nl" && name_of(Form::miqcp) == "miqcp");
  EXPECT(!only<std::string_view()>(&version)().empty());
}

}  // namespace

int main() {
  const fs::path folder = "first-release-files";
  fs::remove_all(folder);
  fs::create_directory(folder);
  networks();
  network_files(folder);
  routings();
  capacities(folder);
  models(folder);
  external_solvers(folder);
  teams();
  names();
  fs::remove_all(folder);
  return failures == 0 ? 0 : 1;
}
