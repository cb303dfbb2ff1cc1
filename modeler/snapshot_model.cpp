#include "entcap/snapshot_model.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "entcap/error.hpp"
#include "entcap/mention.hpp"
#include "entcap/names.hpp"
#include "modeler/formulation.hpp"
#include "modeler/path_form.hpp"
#include "network/aged_pairs.hpp"
#include "network/link_model.hpp"
#include "network/snapshots.hpp"
#include "network/valuation.hpp"

namespace entcap {
namespace {

constexpr double largest_size = 5e6;

/// The arcs of one more use of `path`. `taken` counts the pairs of each link that are in use.
std::vector<std::size_t> arcs_along(const TurnGraph& graph, const Path& path,
                                    std::vector<int>& taken) {
  std::vector<std::size_t> arcs;
  std::size_t here = graph.source;
  for (std::size_t i = 0; i < path.links.size(); ++i) {
    const std::size_t link = path.links[i];
    const int pair = taken[link]++;
    // Two steps where a helper node splits the pair.
    while (here != path.nodes[i + 1]) {
      const std::vector<std::size_t>& out = graph.vertices[here].out;
      arcs.push_back(*std::find_if(out.begin(), out.end(), [&](std::size_t a) {
        const TurnGraph::Arc& arc = graph.arcs[a];
        return arc.link == link && arc.pair == pair && arc.head != path.nodes[i];
      }));
      here = graph.arcs[arcs.back()].head;
    }
  }
  return arcs;
}

void set_flow(const Formulation& f, const std::vector<std::size_t>& arcs,
              std::vector<double>& values) {
  double gain = 1;
  for (std::size_t i = 0; i < arcs.size(); ++i) {
    const TurnGraph::Arc& arc = f.graph.arcs[arcs[i]];
    const double flow = gain > 0 ? gain / f.unit[arc.tail] : 0;
    if (f.arc_flow[arcs[i]] != TurnGraph::none) values[f.arc_flow[arcs[i]]] = flow;
    for (const std::size_t turn : arc.after) {
      if (f.graph.turns[turn].out != arcs[i + 1]) continue;
      values[turn] = 1;
      if (f.turn_flow[turn] != TurnGraph::none) values[f.turn_flow[turn]] = flow;
    }
    gain *= f.graph.vertices[arc.head].q;
  }
}

bool is_simple(const Path& path) {
  std::vector<std::size_t> nodes = path.nodes;
  std::sort(nodes.begin(), nodes.end());
  return std::adjacent_find(nodes.begin(), nodes.end()) == nodes.end();
}

/// The arc that the chosen turn at the head of `arc` leads to, if there is one.
std::size_t next_arc(const TurnGraph& graph, std::size_t arc, std::span<const double> values) {
  for (const std::size_t turn : graph.arcs[arc].after) {
    if (values[turn] > 0.5) return graph.turns[turn].out;
  }
  return TurnGraph::none;
}

/// The links from arc `first` to the target, less their loops; none if the turns end before it.
///
/// The arc on which the turns end does not count as used. Two idle chains of swaps may end on the
/// same pair from its two sides, and each repeater has then still swapped that pair only once.
std::vector<std::size_t> trace(const Formulation& f, std::size_t first,
                               std::span<const double> values, std::vector<bool>& used) {
  std::vector<std::size_t> links;
  std::vector<std::size_t> nodes;
  for (std::size_t a = first, next = TurnGraph::none;; a = next) {
    const TurnGraph::Arc& arc = f.graph.arcs[a];
    next = next_arc(f.graph, a, values);
    if (next == TurnGraph::none && arc.head != f.graph.target) return {};
    if (used[a] || (arc.reverse != TurnGraph::none && used[arc.reverse])) {
      throw InputError(fmt::format("the solution uses a pair of link {} twice", arc.link));
    }
    used[a] = true;
    if (arc.head >= f.network.nodes().size()) continue;
    links.push_back(arc.link);
    nodes.push_back(arc.head);
    nodes.erase(std::find(nodes.begin(), nodes.end(), arc.head) + 1, nodes.end());
    links.resize(nodes.size());
    if (arc.head == f.graph.target) return links;
  }
}

}  // namespace

template <>
const std::vector<std::string>& names_of<Form>() {
  static const std::vector<std::string> names = {"milp", "miqcp", "paths"};
  return names;
}

std::string_view name_of(Form form) {
  return names_of<Form>()[static_cast<std::size_t>(form)];
}

Form form_named(std::string_view name) {
  for (const Form form : {Form::milp, Form::miqcp, Form::paths}) {
    if (name == name_of(form)) return form;
  }
  throw InputError(fmt::format("'{}' is no form of the model; choose milp, miqcp or paths", name));
}

void check_form(const Question& question, Form form) {
  if (has_ages(question.block)) return check_form(in_one_slot(question), form);
  if (form == Form::paths || Valuation(question.network, question.value).product_factor() == 1)
    return;
  throw InputError(fmt::format(
      "the form {} cannot state {}; choose the form paths ({})", name_of(form),
      question.network.demands().size() > 1 ? "several demands"
                                            : "a path value other than the product of q",
      mention("form", "paths")));
}

SnapshotModel::SnapshotModel(const Network& network, const Snapshot& snapshot, Form form)
    : SnapshotModel(Question{network}, snapshot, form) {}

SnapshotModel::SnapshotModel(const Question& asked, const Snapshot& snapshot, Form form) {
  const Question question = in_one_slot(asked);
  const Network& network = question.network;
  network.validate(snapshot);
  check_memories(asked, snapshot);
  check_form(question, form);
  if (form == Form::paths) {
    path_form_ = std::make_shared<const PathForm>(question, snapshot);
    return;
  }
  const Snapshot useful = without_useless_links(network, snapshot);
  if (const double size = turn_graph_size(network, useful); size > largest_size) {
    throw InputError(fmt::format(
        "the snapshot's model would have about {:.0f} turns, and {:.0f} is the most; a model grows "
        "with the square of the channels, but not in the form paths ({})",
        size, largest_size, mention("form", "paths")));
  }
  formulation_ = std::make_shared<const Formulation>(formulate(network, useful, form));
}

const Model& SnapshotModel::model() const {
  return path_form_ ? path_form_->model() : formulation_->model;
}

double SnapshotModel::objective_factor() const {
  return path_form_ ? path_form_->objective_factor() : formulation_->objective_factor;
}

std::vector<double> SnapshotModel::values_of(const Routing& routing) const {
  if (path_form_) return path_form_->values_of(routing);
  const Formulation& f = *formulation_;
  check_routing(f.network, f.snapshot, routing);
  std::vector<double> values(f.model.variables().size());
  std::vector<int> taken(f.snapshot.size());
  for (const Path& path : routing.paths) {
    if (!is_simple(path)) throw InputError("a path visits a node twice");
    for (int use = 0; use < path.count; ++use) {
      set_flow(f, arcs_along(f.graph, path, taken), values);
    }
  }
  return values;
}

Routing SnapshotModel::routing_of(std::span<const double> values) const {
  if (values.size() != model().variables().size()) {
    throw InputError(fmt::format("the model has {} variables, but the solution has {} values",
                                 model().variables().size(), values.size()));
  }
  if (path_form_) return path_form_->routing_of(values);
  const Formulation& f = *formulation_;
  std::vector<Path> paths;
  std::vector<bool> used(f.graph.arcs.size());
  for (const std::size_t first : f.graph.vertices[f.graph.source].out) {
    std::vector<std::size_t> links = trace(f, first, values, used);
    if (!links.empty()) paths.push_back(make_path(f.network, std::move(links)));
  }
  return make_routing(std::move(paths));
}

}  // namespace entcap
