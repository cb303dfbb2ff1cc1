// The pictures of an experiment.
#pragma once

#include <string>
#include <vector>

#include "experiments/plan.hpp"

namespace entcap::experiments {

struct Picture {
  /// Made of [a-z0-9_-] and ".svg", whatever the experiment's text.
  std::string file;
  std::string caption;
  std::string svg;
};

struct Gallery {
  std::vector<Picture> figures;
  /// What was left out, and why.
  std::vector<std::string> notes;
};

/// The figures that the file asks for, or else a few that suit the sweep.
Gallery draw_charts(const Plan& plan, const std::vector<PointResult>& results,
                    const std::atomic<bool>* interrupt = nullptr);

class SweepView;

/// Each figure's `file` is only a stem, of any text. A figure with nothing to show is left out.
Gallery draw_chart(const SweepView& view, const FigureRequest& request);
Gallery draw_maps(const SweepView& view, const FigureRequest& request);

/// Each network at its first point, with the best routing of its full snapshot.
Gallery draw_networks(const Plan& plan, const Warn& warn, const std::atomic<bool>* interrupt);

}  // namespace entcap::experiments
