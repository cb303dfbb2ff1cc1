// The two forms of a snapshot's model.
#pragma once

#include <cstddef>
#include <vector>

#include "entcap/model.hpp"
#include "entcap/snapshot_model.hpp"
#include "modeler/turn_graph.hpp"

namespace entcap {

/// In both forms, variable k is the binary x of turn k.
struct Formulation {
  Network network;
  Snapshot snapshot;
  TurnGraph graph;
  Model model;
  double objective_factor = 1;
  /// For each vertex, the gain that a flow variable of 1 stands for on the arcs that leave it.
  std::vector<double> unit;
  /// The variable of each arc's flow, and of the flow that enters each turn; `none` where the form
  /// has no such variable.
  std::vector<std::size_t> arc_flow;
  std::vector<std::size_t> turn_flow;
};

/// Solvers' gaps and tolerances are absolute, so a faint objective is lifted to between 10 and 100.
double objective_factor_for(double best_gain);

/// Builds the model of a snapshot that has no useless links.
Formulation formulate(const Network& network, const Snapshot& snapshot, Form form);

}  // namespace entcap
