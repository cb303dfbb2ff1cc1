// Both forms of a snapshot's model, CBC on the linear one, and the order of likely snapshots.
#include <cmath>
#include <map>

#include "entcap/error.hpp"
#include "entcap/network_file.hpp"
#include "entcap/route.hpp"
#include "entcap/snapshot_model.hpp"
#include "modeler/turn_graph.hpp"
#include "network/likely_snapshots.hpp"
#include "solvers/cbc_route.hpp"
#include "tests/models/cases.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_networks.hpp"

namespace entcap::test {
namespace {

using Assignment = std::map<std::string, double>;
using Names = std::vector<std::string>;

/// Links are pairs of one-letter nodes, such as "s1".
Network sketch(const Names& links, const Assignment& q) {
  Network network;
  network.add_node("s");
  network.add_node("t");
  network.set_terminals(0, 1);
  for (const auto& [id, gain] : q) network.add_node(id, gain);
  for (const std::string& link : links) {
    network.add_link({network.find_node(link.substr(0, 1)).value_or(0),
                      network.find_node(link.substr(1, 1)).value_or(0)});
  }
  return network;
}

/// The constraints of the paper's form that a wrong flow breaks. The flow must be worth
/// `objective`, more than any routing: so a model without those constraints would give a wrong
/// capacity.
Names broken_by(const Network& network, const Assignment& flow, double objective) {
  const SnapshotModel program(network, network.full_snapshot(), Form::miqcp);
  const Model& model = program.model();
  std::vector<double> values(model.variables().size());
  for (const auto& [name, value] : flow) {
    const std::optional<Variable> variable = model.find_variable(name);
    if (!variable) throw Error("no variable " + name);
    values[variable->index()] = value;
  }
  const Evaluation result = model.evaluate(values, 1e-12);
  CHECK_THAT(result.objective, near(objective));
  CHECK(objective > brute_force_snapshot(network, network.full_snapshot()) + 1e-3);
  Names broken;
  for (const Violation& violation : result.violations) {
    REQUIRE(violation.kind == Violation::Kind::constraint);
    broken.push_back(model.constraints()[violation.index].name);
  }
  return broken;
}

/// McCormick's rows, which are exact for the product of a binary and a flow between 0 and 1.
Model linearised(const Model& model) {
  Model linear;
  for (const Column& column : model.variables()) {
    column.integer ? linear.add_binary("") : linear.add_continuous("", 0, 1);
  }
  const auto linear_part = [&](const Expression& body) {
    Expression sum;
    for (const Term& term : body.terms()) sum.add(term.coefficient, linear.variable(term.variable));
    return sum;
  };
  for (const Row& row : model.constraints()) {
    Expression body = linear_part(row.body);
    for (const Product& item : row.body.products()) {
      const Variable x = linear.variable(item.first);
      const Variable flow = linear.variable(item.second);
      const Variable product = linear.add_continuous("", 0, 1);
      linear.add_constraint(product <= x);
      linear.add_constraint(product <= flow);
      linear.add_constraint(product >= flow + x - 1);
      body.add(item.coefficient, product);
    }
    linear.add_constraint({row.lower, body, row.upper});
  }
  linear.maximize(linear_part(model.objective()));
  return linear;
}

void check_cbc(const Network& network, const Snapshot& snapshot, double expected) {
  const Routing routing = route_with_cbc(network, snapshot);
  CHECK_NOTHROW(check_routing(network, snapshot, routing));
  CHECK(routing.optimal);
  CHECK_THAT(routing.capacity, near(expected));
  CHECK(routing.upper >= expected);
  CHECK(routing.upper <= expected * (1 + 2e-8));

  // Once more without the greedy start, which is often optimal already.
  const SnapshotModel program(network, snapshot);
  const Solution solution = solve(program.model());
  CHECK_THAT(solution.bound / program.objective_factor(), near(expected, 1e-8));
  CHECK_THAT(program.routing_of(solution.values).capacity, near(expected, 1e-8));
}

TEST_CASE("CBC gives the known capacities of the traps and the five-node network") {
  const Assignment known{{"five-node", 3.415},      {"trap-cbc-a", 1.426},  {"trap-cbc-b", 1.25},
                         {"trap-crossing", 0.552},  {"trap-greedy", 1.44},  {"trap-merge", 1},
                         {"trap-faint", 5.001e-11}, {"trap-max-flow", 0.81}};
  for (const auto& [name, capacity] : known) {
    INFO(name);
    const Network network = named_network(name);
    check_cbc(network, network.full_snapshot(), capacity);
  }
}

TEST_CASE("CBC agrees with the brute force on random snapshots") {
  for (const SnapshotCase& item : random_cases(400, 1)) {
    INFO(item.name);
    check_cbc(item.network, item.snapshot, brute_force_snapshot(item.network, item.snapshot));
  }
}

TEST_CASE("CBC agrees with the brute force on gains of any magnitude") {
  std::mt19937_64 random(2);
  for (SnapshotCase& item : random_cases(300, 2)) {
    INFO(item.name);
    const double decades = random() % 2 == 0 ? 10 : 40;
    for (std::size_t node = 0; node < item.network.nodes().size(); ++node) {
      const double exponent = decades * static_cast<double>(random() % 1000) / 1000;
      if (random() % 3 != 0) item.network.set_q(node, std::pow(10, -exponent));
    }
    check_cbc(item.network, item.snapshot, brute_force_snapshot(item.network, item.snapshot));
  }
}

TEST_CASE("equal costs on continuous variables do not pass for a whole-numbered objective") {
  // Turn flows with a plain flow F on each arc. Left to its own guess, CBC calls 1.25858 optimal.
  const Network network = named_network("trap-cbc-a");
  const TurnGraph graph = make_turn_graph(network, network.full_snapshot(), false);
  Model model;
  std::vector<Variable> x, y;
  for (const TurnGraph::Turn& turn : graph.turns) {
    x.push_back(model.add_binary("x"));
    y.push_back(model.add_continuous("y", 0, 1));
    model.add_constraint(y.back() <= graph.vertices[graph.arcs[turn.in].tail].best_gain * x.back());
  }
  const auto sum = [](const std::vector<Variable>& variables,
                      const std::vector<std::size_t>& turns) {
    Expression total;
    for (const std::size_t turn : turns) total += variables[turn];
    return total;
  };
  Expression delivered;
  for (const TurnGraph::Arc& arc : graph.arcs) {
    const Variable flow = model.add_continuous("F", 0, 1);
    const bool last = arc.head == graph.target;
    if (last) delivered += flow;
    if (!last) model.add_constraint(flow == sum(y, arc.after));
    if (arc.tail != graph.source) {
      model.add_constraint(flow == graph.vertices[arc.tail].q * sum(y, arc.before));
    }
    Expression uses = sum(x, last ? arc.before : arc.after);
    if (arc.reverse != TurnGraph::none) uses += sum(x, graph.arcs[arc.reverse].before);
    model.add_constraint(uses <= 1);
  }
  model.maximize(delivered);
  CHECK_THAT(solve(model).objective.value_or(0), near(1.426, 1e-8));
}

TEST_CASE("a stopped CBC claims nothing false") {
  const Network greedy = named_network("trap-greedy");
  const Routing stopped = route_with_cbc(greedy, greedy.full_snapshot(), {.time_limit = 0});
  CHECK_FALSE(stopped.optimal);
  CHECK(stopped.capacity < 1.44);
  CHECK(stopped.upper >= 1.44);

  std::mt19937_64 random(3);
  int unproven = 0;
  for (int round = 0; round < 24; ++round) {
    const Network network = random_network(random, {14, 30, 2, false});
    const Snapshot snapshot = network.full_snapshot();
    const double best = route(network, snapshot).capacity;
    const Routing found =
        route_with_cbc(network, snapshot, {.time_limit = 0.0005 * round, .node_limit = round % 3});
    CHECK_NOTHROW(check_routing(network, snapshot, found));
    CHECK(found.upper >= best);
    if (found.optimal) CHECK_THAT(found.capacity, near(best));
    unproven += found.optimal ? 0 : 1;
  }
  CHECK(unproven > 0);
}

TEST_CASE("a snapshot with too many turns gets an error as a model, and bounds from CBC") {
  const Network network =
      parse_network("grid: {rows: 3, cols: 3}", {.p = 0.5, .q = 0.9, .channels = 50'000});
  CHECK_THROWS_WITH(SnapshotModel(network, network.full_snapshot()), has("turns"));
  const Routing routing = route_with_cbc(network, network.full_snapshot());
  CHECK(routing.capacity > 0);
  CHECK(routing.upper >= 100'000 * 0.729);
}

TEST_CASE("a routing is a solution of both forms, with its worth as the objective") {
  std::vector<SnapshotCase> cases = random_cases(200, 4);
  for (const SnapshotCase& item : named_cases()) cases.push_back(item);
  for (const auto& [name, network, snapshot] : cases) {
    INFO(name);
    for (const Routing& routing : {route(network, snapshot), route_with_cbc(network, snapshot)}) {
      for (const Form form : {Form::milp, Form::miqcp}) {
        const SnapshotModel program(network, snapshot, form);
        const std::vector<double> values = program.values_of(routing);
        const Evaluation result = program.model().evaluate(values, 1e-12);
        CHECK(result.feasible());
        CHECK_THAT(result.objective, near(routing.capacity * program.objective_factor()));
        CHECK(program.routing_of(values).paths == routing.paths);
      }
    }
  }
}

TEST_CASE("the optimum of the paper's form is the brute force's") {
  int searched = 0;
  for (const auto& [name, network, snapshot] : random_cases(300, 5)) {
    const SnapshotModel program(network, snapshot, Form::miqcp);
    const Model& model = program.model();
    if (model.is_linear() || model.variables().size() > 30) continue;
    INFO(name);
    ++searched;
    CHECK_THAT(solve(linearised(model)).objective.value_or(0) / program.objective_factor(),
               near(brute_force_snapshot(network, snapshot), 1e-7));
  }
  CHECK(searched > 20);
}

TEST_CASE("without the matching constraint, flows run both ways on a link") {
  const double e = 0.25;
  const Network network =
      sketch({"s1", "s2", "13", "23", "24", "3t", "4t"}, {{"1", e}, {"2", 1}, {"3", 1}, {"4", e}});
  const Assignment flow{{"F_s_1", 1},   {"F_1_3", e},     {"F_3_2", e},   {"F_2_4", e},
                        {"F_s_2", 1},   {"F_4_t", e * e}, {"F_2_3", 1},   {"F_3_t", 1},
                        {"x_s_1_3", 1}, {"x_1_3_2", 1},   {"x_3_2_4", 1}, {"x_2_4_t", 1},
                        {"x_s_2_3", 1}, {"x_2_3_t", 1}};
  CHECK(broken_by(network, flow, 1 + e * e) == Names{"match_2_3", "match_3_2"});
}

TEST_CASE("without the swap constraint, flows merge") {
  const Network network = sketch({"s1", "s2", "13", "23", "34", "3t", "4t"},
                                 {{"1", 0.5}, {"2", 0.5}, {"3", 1}, {"4", 0.01}});
  const Assignment flow{{"F_s_1", 1},   {"F_1_3", 0.5}, {"F_3_t", 1},
                        {"F_s_2", 1},   {"F_2_3", 0.5}, {"x_s_1_3", 1},
                        {"x_1_3_t", 1}, {"x_s_2_3", 1}, {"x_2_3_4", 1}};
  CHECK(broken_by(network, flow, 1) == Names{"swap_1_3_t", "swap_2_3_4"});
}

TEST_CASE("without conservation, flow appears from nowhere") {
  const Network network = sketch({"s1", "12", "13", "2t", "3t"}, {{"1", 1}, {"2", 1}, {"3", 1}});
  const Assignment flow{{"F_s_1", 1}, {"F_1_3", 1},   {"F_3_t", 1},   {"F_1_2", 1},
                        {"F_2_t", 1}, {"x_s_1_3", 1}, {"x_1_3_t", 1}, {"x_1_2_t", 1}};
  CHECK(broken_by(network, flow, 2) == Names{"conserve_1"});
}

TEST_CASE("without a matching row for a link to the target, flows merge on it") {
  // Three turns share the one flow on j-t, and conservation sends the spare flow out by j-k.
  const Assignment flow{{"F_s_a", 1},   {"F_s_b", 1},   {"F_s_c", 1},   {"F_a_j", 1},
                        {"F_b_j", 1},   {"F_c_j", 1},   {"F_j_t", 0.5}, {"F_j_k", 1},
                        {"F_k_t", 1},   {"x_s_a_j", 1}, {"x_s_b_j", 1}, {"x_s_c_j", 1},
                        {"x_a_j_t", 1}, {"x_b_j_t", 1}, {"x_c_j_t", 1}, {"x_j_k_t", 1}};
  CHECK(broken_by(named_network("trap-merge"), flow, 1.5) == Names{"match_j_t"});
}

TEST_CASE("a solution's loops are cut out, and a pair used twice is refused") {
  const Network network =
      sketch({"s1", "12", "23", "31", "1t", "2t", "3t"}, {{"1", 0.5}, {"2", 0.5}, {"3", 0.5}});
  const SnapshotModel program(network, network.full_snapshot());
  const auto routing_of = [&](const Names& turns) {
    std::vector<double> values;
    for (const Column& column : program.model().variables()) {
      values.push_back(static_cast<double>(std::count(turns.begin(), turns.end(), column.name)));
    }
    return program.routing_of(values);
  };
  CHECK(routing_of({"x_s_1_2", "x_1_2_3", "x_2_3_1", "x_3_1_t"}).capacity == 0.5);
  CHECK(routing_of({"x_s_1_2", "x_1_2_3"}).paths.empty());
  CHECK_THROWS_WITH(routing_of({"x_s_1_2", "x_1_2_3", "x_2_3_1", "x_3_1_2"}), has("twice"));
  CHECK_THROWS_WITH(program.values_of(make_routing({make_path(network, {0, 1, 2, 3, 4})})),
                    has("twice"));
}

TEST_CASE("likely snapshots come once each, in order, with their probabilities") {
  std::mt19937_64 random(6);
  for (int round = 0; round < 40; ++round) {
    const Network network = random_network(random, {4, 6, 4});
    std::map<Snapshot, double> left;
    for_each_snapshot(network, [&](const Snapshot& snapshot, double p) { left[snapshot] = p; });
    double previous = 1;
    bool right = true;
    for (LikelySnapshots likely{PairCounts(network)}; likely.next();
         previous = likely.probability()) {
      const auto entry = left.extract(likely.snapshot());
      right = right && entry && std::abs(likely.probability() / entry.mapped() - 1) < 1e-13 &&
              likely.probability() <= previous * (1 + 1e-13);
    }
    CHECK(right);
    CHECK(left.empty());
  }
}

TEST_CASE("likely snapshots keep their order when probabilities underflow") {
  Network network = sketch({}, {});
  for (int i = 0; i < 3000; ++i) network.add_link({0, 1, i == 1234 ? 0.55 : 0.6});
  LikelySnapshots likely{PairCounts(network)};
  REQUIRE(likely.next());
  CHECK(likely.snapshot() == network.full_snapshot());
  CHECK(likely.probability() == 0);
  REQUIRE(likely.next());
  CHECK(likely.snapshot()[1234] == 0);
  const std::size_t before = likely.memory_use();
  for (int i = 0; i < 10'000; ++i) likely.next();
  CHECK(likely.memory_use() > before);
  CHECK(likely.memory_use() <= before + 48 * 10'000);
}

}  // namespace
}  // namespace entcap::test
