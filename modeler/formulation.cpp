#include "modeler/formulation.hpp"

#include <algorithm>
#include <cmath>
#include <string>

namespace entcap {
namespace {

using TurnArc = TurnGraph::Arc;
constexpr std::size_t none = TurnGraph::none;

class Builder {
 public:
  explicit Builder(Formulation& result) : f_(result), graph_(result.graph), model_(result.model) {
    for (std::size_t turn = 0; turn < graph_.turns.size(); ++turn) {
      model_.add_binary("x_" + graph_.turn_name(turn));
    }
  }

  /// Each turn carries a flow y ≤ x of its own, in units of the best gain that can enter it.
  void build_milp() {
    for (std::size_t turn = 0; turn < graph_.turns.size(); ++turn) {
      const std::string name = graph_.turn_name(turn);
      const Variable y = model_.add_continuous("y_" + name, 0, 1);
      f_.turn_flow[turn] = y.index();
      model_.add_constraint(y <= x(turn), "use_" + name);
    }
    add_matching();
    Expression delivered;
    for (std::size_t a = 0; a < graph_.arcs.size(); ++a) {
      const TurnArc& arc = graph_.arcs[a];
      if (arc.tail == graph_.source && arc.head == graph_.target) {
        delivered.add(f_.objective_factor, add_arc_flow(a));
      } else if (arc.head == graph_.target) {
        // On the turns, since CBC takes equal costs on arc flows for a whole-numbered objective.
        for (const std::size_t turn : arc.before) delivered.add(worth(turn), y(turn));
      } else if (arc.tail != graph_.source) {
        add_arc_balance(a);
      }
    }
    model_.maximize(std::move(delivered));
  }

  void build_miqcp() {
    for (std::size_t a = 0; a < graph_.arcs.size(); ++a) add_arc_flow(a);
    add_matching();
    for (std::size_t turn = 0; turn < graph_.turns.size(); ++turn) {
      const auto [in, out] = graph_.turns[turn];
      model_.add_constraint(x(turn) * (passed_on(in) * flow(in) - flow(out)) == 0,
                            "swap_" + graph_.turn_name(turn));
    }
    Expression delivered;
    for (std::size_t a = 0; a < graph_.arcs.size(); ++a) {
      const TurnArc& arc = graph_.arcs[a];
      if (arc.head == graph_.target) {
        delivered.add(f_.objective_factor * f_.unit[arc.tail], flow(a));
      } else {
        model_.add_constraint(sum_of_x(arc.after) >= flow(a), "use_" + graph_.arc_name(a));
      }
    }
    for (const TurnGraph::Vertex& vertex : graph_.vertices) add_conservation(vertex);
    model_.maximize(std::move(delivered));
  }

 private:
  Variable x(std::size_t turn) const { return model_.variable(turn); }
  Variable y(std::size_t turn) const { return model_.variable(f_.turn_flow[turn]); }
  Variable flow(std::size_t arc) const { return model_.variable(f_.arc_flow[arc]); }

  Variable add_arc_flow(std::size_t arc) {
    const Variable variable = model_.add_continuous("F_" + graph_.arc_name(arc), 0, 1);
    f_.arc_flow[arc] = variable.index();
    return variable;
  }

  Expression sum_of_x(const std::vector<std::size_t>& turns) const {
    Expression sum;
    for (const std::size_t turn : turns) sum.add(1, x(turn));
    return sum;
  }

  /// What one unit of an arc's flow is after the swap at its head, in the units used from there.
  double passed_on(std::size_t a) const {
    const TurnArc& arc = graph_.arcs[a];
    const double unit = f_.unit[arc.head];
    return unit > 0 ? f_.unit[arc.tail] * graph_.vertices[arc.head].q / unit : 0;
  }

  /// What one unit of a last turn's flow adds to the objective.
  double worth(std::size_t turn) const {
    const TurnArc& in = graph_.arcs[graph_.turns[turn].in];
    return f_.objective_factor * f_.unit[in.tail] * graph_.vertices[in.head].q;
  }

  /// A repeater swaps each of its pairs once at most. The paper has this row for each arc into the
  /// repeater, which leaves out its pairs with the target and lets flows merge on them.
  void add_matching() {
    const auto add = [&](Expression uses, std::size_t arc) {
      if (uses.terms().empty()) return;
      model_.add_constraint(std::move(uses) <= 1, "match_" + graph_.arc_name(arc));
    };
    for (std::size_t a = 0; a < graph_.arcs.size(); ++a) {
      const TurnArc& arc = graph_.arcs[a];
      Expression uses = sum_of_x(arc.head == graph_.target ? arc.before : arc.after);
      if (arc.reverse != none) uses += sum_of_x(graph_.arcs[arc.reverse].before);
      add(std::move(uses), a);
    }
  }

  /// An arc between repeaters gives no more flow than it gets. That is an inequality, so that a
  /// solver which drops a tiny coefficient loses only that tiny flow. A swap into the arc also
  /// needs a swap out of it, which no routing breaks and which tightens the relaxation.
  void add_arc_balance(std::size_t a) {
    const TurnArc& arc = graph_.arcs[a];
    Expression surplus;
    for (const std::size_t turn : arc.before)
      surplus.add(passed_on(graph_.turns[turn].in), y(turn));
    for (const std::size_t turn : arc.after) surplus.add(-1, y(turn));
    const std::string name = graph_.arc_name(a);
    model_.add_constraint(std::move(surplus) >= 0, "flow_" + name);
    model_.add_constraint(sum_of_x(arc.before) == sum_of_x(arc.after), "chain_" + name);
  }

  void add_conservation(const TurnGraph::Vertex& vertex) {
    if (vertex.in.empty() || vertex.out.empty()) return;
    Expression balance;
    for (const std::size_t arc : vertex.out) balance.add(1, flow(arc));
    for (const std::size_t arc : vertex.in) balance.add(-passed_on(arc), flow(arc));
    model_.add_constraint(std::move(balance) == 0, "conserve_" + vertex.label);
  }

  Formulation& f_;
  const TurnGraph& graph_;
  Model& model_;
};

}  // namespace

double objective_factor_for(double best_gain) {
  if (best_gain == 0 || best_gain >= 0.1) return 1;
  // std::stod rounds correctly, so the factor prints as a power of ten.
  const int exponent = std::min(300, 1 - static_cast<int>(std::floor(std::log10(best_gain))));
  return std::stod(std::string("1e").append(std::to_string(exponent)));
}

Formulation formulate(const Network& network, const Snapshot& snapshot, Form form) {
  Formulation result{.network = network,
                     .snapshot = snapshot,
                     .graph = make_turn_graph(network, snapshot, form == Form::miqcp),
                     .model = Model(network.name())};
  const TurnGraph& graph = result.graph;
  const double best_gain = graph.vertices[graph.target].best_gain;
  result.objective_factor = objective_factor_for(best_gain);
  // The paper's form keeps its plain flows for as long as solvers' tolerances can resolve them.
  const bool plain = form == Form::miqcp && best_gain >= 1e-3;
  for (const TurnGraph::Vertex& vertex : graph.vertices) {
    result.unit.push_back(plain ? 1 : vertex.best_gain);
  }
  result.arc_flow.assign(graph.arcs.size(), none);
  result.turn_flow.assign(graph.turns.size(), none);
  Builder builder(result);
  if (form == Form::milp) {
    builder.build_milp();
  } else {
    builder.build_miqcp();
  }
  return result;
}

}  // namespace entcap
