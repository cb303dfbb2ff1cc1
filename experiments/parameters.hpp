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
  std::string title;
  /// Whether it takes whole numbers.
  bool whole = false;
  /// Throws InputError for a value that it cannot take.
  std::function<Choice(const Value&)> read;
  bool is_time = false;
};

/// The settings that an experiment takes as a number or a name.
const std::vector<Parameter>& plain_parameters();

/// For the variable of a time, with a choice for each of `typed`. Its column holds seconds if all
/// have a unit, and the words as typed if they are on no one scale.
void settle_time_unit(const std::vector<Value>& typed, Variable& variable);
/// Those among them that say how to compute.
std::vector<Parameter> method_parameters();
/// What can be changed on the one link, or the one node, at `index`.
std::vector<Parameter> link_parameters(std::size_t index);
std::vector<Parameter> node_parameters(std::size_t index);

/// The place among `names` of the value's text. Throws InputError with the list if it has none.
std::size_t read_name(const Value& value, const std::vector<std::string>& names);

}  // namespace entcap::experiments
