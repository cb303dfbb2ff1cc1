// The pictures of an experiment.
#pragma once

#include <string>
#include <vector>

#include "experiments/plan.hpp"

namespace entcap::experiments {

struct Figure {
  /// Made of [a-z0-9_-] and ".svg", whatever the experiment's text.
  std::string file;
  std::string caption;
  std::string svg;
};

struct Gallery {
  std::vector<Figure> figures;
  /// What was left out, and why.
  std::vector<std::string> notes;
};

/// Capacity against each swept value, and for policies their share of the optimum.
Gallery draw_charts(const Plan& plan, const std::vector<PointResult>& results);

/// Each network at its first point, with the best routing of its full snapshot.
Gallery draw_networks(const Plan& plan, const Warn& warn, const std::atomic<bool>* interrupt);

}  // namespace entcap::experiments
