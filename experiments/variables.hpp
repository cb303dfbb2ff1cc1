// The keys of `set` and `sweep`, read into variables and their values.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "entcap/experiment.hpp"
#include "experiments/settings.hpp"

namespace entcap::experiments {

/// The most points that one experiment may have.
inline constexpr std::size_t max_points = 200'000;

/// One value of a variable.
struct Choice {
  /// One for each of the variable's columns.
  std::vector<Cell> cells;
  std::function<void(Settings&)> apply;

  /// The value as people read it.
  std::string label() const;
  std::optional<double> number() const;
};

struct Variable {
  /// A short name, such as "p", "q(Zwolle)" or "pair".
  std::string name;
  /// Its meaning and unit, for an axis.
  std::string title;
  /// Its name, except that a pair has "source" and "target", and demands have "demand_set".
  std::vector<std::string> columns;
  /// Whether the values came from a logarithmic range.
  bool logarithmic = false;
  std::vector<Choice> choices;
};

/// The keys that say how to compute, which may stand at the top of a file too.
std::vector<std::string_view> method_keys();

/// The entries of `set`, `sweep` or the top of a file, with names resolved in `network`. Each
/// variable of a `sweep` has one choice or more, and each of the others exactly one.
std::vector<Variable> read_set(const Value& block, const Description& network);
std::vector<Variable> read_sweep(const Value& block, const Description& network);
std::vector<Variable> read_method_keys(const Value& root, const Description& network);

/// A path as a file gives it: relative to that file's folder.
std::filesystem::path path_in(const Value& value);

}  // namespace entcap::experiments
