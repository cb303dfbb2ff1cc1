// The mixed-integer program whose optimum is one snapshot's capacity.
//
//   const entcap::SnapshotModel program(network, network.full_snapshot(), entcap::Form::milp);
//   const entcap::Solution solution = entcap::solve(program.model());
//   const entcap::Routing routing = program.routing_of(solution.values);
//
// The forms milp and miqcp have a variable or two for each turn: each way to join two pairs at a
// repeater. So they grow with the square of the channels, where the form paths grows with the
// paths.
#pragma once

#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "entcap/model.hpp"
#include "entcap/network.hpp"
#include "entcap/routing.hpp"

namespace entcap {

enum class Form {
  milp,   ///< Linear, with a flow for each turn.
  miqcp,  ///< The paper's, with quadratic constraints and helper nodes for multiplexed links.
  paths,  ///< Linear, with an integer for each path. It alone states every question.
};

/// The most paths that the form `paths` takes.
inline constexpr std::size_t most_model_paths = 100'000;

/// "milp", "miqcp" or "paths".
std::string_view name_of(Form form);
/// The form of that name. Throws InputError for any other.
Form form_named(std::string_view name);

struct Formulation;
class PathForm;

class SnapshotModel {
 public:
  /// Copies what it needs. Links on no source-target path are left out. Throws InputError for an
  /// invalid snapshot, and for one with more than five million turns or most_model_paths paths.
  SnapshotModel(const Network& network, const Snapshot& snapshot, Form form = Form::milp);
  /// The same for any question. Throws InputError if the form cannot state it.
  SnapshotModel(const Question& question, const Snapshot& snapshot, Form form);

  /// A maximisation, with the optimum capacity × objective_factor().
  const Model& model() const;
  /// 1, or a power of ten when the gains are too small for solvers' tolerances.
  double objective_factor() const;

  /// The solution that stands for a routing. Throws InputError unless the routing fits the
  /// snapshot and its paths visit no node twice.
  std::vector<double> values_of(const Routing& routing) const;
  /// The paths that a solution's binaries trace from the source to the target, without their loops
  /// and with gains from the network. Swaps on no such path are idle, and are left out. Like
  /// make_routing(), it claims no optimality. Throws InputError if the paths use a pair twice,
  /// which those of a feasible solution never do.
  Routing routing_of(std::span<const double> values) const;

 private:
  /// One of these two is set.
  std::shared_ptr<const Formulation> formulation_;
  std::shared_ptr<const PathForm> path_form_;
};

/// Throws InputError, with a hint, unless `form` can state the question.
void check_form(const Question& question, Form form);

}  // namespace entcap
