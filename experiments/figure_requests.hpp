// The keys `average` and `figures` of an experiment.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "experiments/variables.hpp"

namespace entcap::experiments {

/// What a chart can show, besides the variables.
enum class Plotted {
  capacity,
  share_of_optimum,
  per_second,
  lower,
  upper,
  full_snapshot_capacity,
  seconds,
  hops,
  distance_km,
};

/// Its column in results.csv.
const std::string& name_of(Plotted plotted);

enum class CeilingName { direct, memory, network };

/// In that order.
const std::vector<std::string>& ceiling_names();

/// Variables are indices into Plan::variables().
struct FigureRequest {
  bool is_map = false;
  /// A variable, or else the distance in `x_distance`.
  std::optional<std::size_t> x;
  Plotted x_distance = Plotted::hops;
  Plotted y = Plotted::capacity;
  std::vector<std::size_t> lines;
  std::vector<std::size_t> panels;
  /// Empty where the values decide.
  std::optional<bool> log_x;
  std::optional<bool> log_y;
  std::optional<bool> bands;
  std::string title;
  std::vector<CeilingName> ceilings;
};

std::vector<std::size_t> read_average(const Value& entry, const std::vector<Variable>& variables);
std::vector<FigureRequest> read_figures(const Value& entry, const std::vector<Variable>& variables,
                                        const std::vector<std::size_t>& averaged);

/// The variables that give a point its source and its target; empty unless both are swept.
std::vector<std::size_t> variables_of_pairs(const std::vector<Variable>& variables);

}  // namespace entcap::experiments
