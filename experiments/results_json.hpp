// results.json, which docs/experiments.md describes.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "experiments/table.hpp"

namespace entcap::experiments {

std::string results_json(const Experiment& experiment, const Table& table,
                         const std::vector<std::string>& figures);

/// The points with their swept values and settings, and no results.
std::string plan_json(const Experiment& experiment);

/// The SVG files beside it that a results.json names; none if it is missing or not ours.
std::vector<std::string> figures_listed_in(const std::filesystem::path& path);

}  // namespace entcap::experiments
