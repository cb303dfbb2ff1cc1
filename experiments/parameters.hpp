// The plain keys of an experiment: one name, one value.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "experiments/variables.hpp"
#include "network/formats/value.hpp"

namespace entcap::experiments {

struct Parameter {
  std::string_view key;
  /// Its meaning and unit, for an axis.
  std::string_view title;
  /// Whether it takes whole numbers.
  bool whole = false;
  /// Throws InputError for a value that it cannot take.
  std::function<Choice(const Value&)> read;
};

/// The overrides for every link or node.
const std::vector<Parameter>& network_parameters();
/// What a path is worth, the block of slots, the objective, and random demands.
const std::vector<Parameter>& question_parameters();
/// How to compute.
const std::vector<Parameter>& method_parameters();
/// What can be changed on the one link, or the one node, at `index`.
std::vector<Parameter> link_parameters(std::size_t index);
std::vector<Parameter> node_parameters(std::size_t index);

/// Throws InputError, with a hint for the usual mistakes, unless the value is from 0.25 to 1.
double read_fidelity(const Value& value);

/// The place among `names` of the value's text. Throws InputError with the list if it has none.
std::size_t read_name(const Value& value, const std::vector<std::string>& names);

}  // namespace entcap::experiments
