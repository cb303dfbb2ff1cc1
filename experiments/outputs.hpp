// The files of a finished run.
#pragma once

#include <string>
#include <vector>

#include "experiments/runner.hpp"

namespace entcap::experiments {

/// Writes results.csv, results.json, the figures and report.html into the run's folder, and removes
/// the figures that only an earlier run drew. Returns the content of results.json.
std::string write_outputs(const Experiment& experiment, const std::vector<PointResult>& results,
                          const RunOptions& options, const Warn& warn);

}  // namespace entcap::experiments
