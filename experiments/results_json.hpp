// results.json, which docs/experiments.md describes.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "experiments/plan.hpp"

namespace entcap::experiments {

std::string results_json(const Plan& plan, const std::vector<PointResult>& results,
                         const Table& table, const Table& summary,
                         const std::vector<std::string>& figures);

/// The figures beside it that a results.json names; none if it is missing or not ours.
/// They are followed by summary.csv, if that run wrote one.
std::vector<std::string> files_listed_in(const std::filesystem::path& path);

}  // namespace entcap::experiments
