// What an Experiment holds: its networks, its variables and its points.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "entcap/experiment.hpp"
#include "experiments/figure_requests.hpp"
#include "experiments/model_files.hpp"
#include "experiments/variables.hpp"
#include "network/separation.hpp"

namespace entcap::experiments {

/// One network with all that applies to it.
struct Subject {
  Description description;
  /// What does not vary.
  Settings settings;
  /// First "network", whose one choice is this network's name, then the sweep. All subjects have
  /// the same variables, though not the same choices.
  std::vector<Variable> variables;
  /// Its line in the experiment file.
  std::size_t line = 0;

  std::string name() const { return variables.front().choices.front().label(); }
};

struct Point {
  std::size_t subject = 0;
  /// An index for each of the subject's variables.
  std::vector<std::size_t> choices;
  Separation separation;
  /// The direct ceiling, where it is defined and finite.
  std::optional<double> direct_bound;
  /// In seconds. An automatic one depends on the network.
  std::optional<double> slot_time;
};

struct Plan {
  std::string name;
  std::string file;
  std::string text;
  /// The text of each other file that it reads, by the path as typed.
  std::map<std::string, std::string> inputs;
  std::vector<Subject> subjects;
  /// Whether `network` is a list, so that tables need a column for it.
  bool lists_networks = false;
  std::optional<ModelFiles> models;
  /// Every combination: networks in turn, and the last variable fastest.
  std::vector<Point> points;
  /// The variables that summary.csv and the charts fold.
  std::vector<std::size_t> averaged;
  /// Empty if the file leaves the choice to entcap.
  std::optional<std::vector<FigureRequest>> figures;

  /// The first subject's; good for their names and titles.
  const std::vector<Variable>& variables() const { return subjects.front().variables; }
  const Choice& choice(const Point& point, std::size_t variable) const;
  Settings settings(const Point& point) const;
  Question question(const Point& point) const;
  /// Of the point's capacity, such as "ebits per time slot".
  std::string unit(const Point& point) const;
  /// Such as "nsfnet, channels = 2, policy = local".
  std::string describe(const Point& point) const;
};

/// Builds every point's network, so that any fault throws InputError now.
Plan read_plan(const TextFile& file, const std::string& default_name, const Warn& warn);

/// Throws InputError unless there is one result for each point.
void check_results(const Plan& plan, const std::vector<PointResult>& results);

}  // namespace entcap::experiments
