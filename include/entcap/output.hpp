// Results as the program prints them: in words for people, and as JSON for scripts.
//
//   std::cout << entcap::capacity(network);
//   std::cout << entcap::capacity_json(question, entcap::capacity_beside_optimum(question));
//
// Each *_text() gives whole lines, and each *_json() gives one object and a line end. A result must
// come with the question that it answers. docs/commands.md describes the JSON fields.
#pragma once

#include <cstddef>
#include <filesystem>
#include <iosfwd>
#include <string>
#include <vector>

#include "entcap/beside_optimum.hpp"
#include "entcap/collect.hpp"
#include "entcap/evaluate.hpp"
#include "entcap/export.hpp"
#include "entcap/upgrades.hpp"

namespace entcap {

std::string capacity_text(const Question& question, const CapacityReport& report);
std::string capacity_json(const Question& question, const CapacityReport& report);
/// Why a run of the method `asked` gave no exact value, and which of the program's flags would give
/// more. It is empty for an exact value, and has no last line end.
std::string capacity_advice(const CapacityResult& result, Method asked);
/// The same for a run under `options`, which leaves out what those have tried.
std::string capacity_advice_under(const CapacityOptions& options, const CapacityResult& result);

/// The JSON has the fields of capacity_json() for a policy, and then `worst`.
std::string evaluation_text(const Question& question, const PolicyEvaluation& evaluation);
std::string evaluation_json(const Question& question, const PolicyEvaluation& evaluation);

std::string routing_text(const Question& question, const RoutingReport& report);
std::string routing_json(const Question& question, const RoutingReport& report);

/// The rankings, of `rows` rows each, and the distribution.
std::string upgrades_text(const Question& question, const Upgrades& upgrades,
                          std::size_t rows = 10);
std::string upgrades_json(const Question& question, const Upgrades& upgrades);

std::string collection_text(const Collection& collection);
/// The fields of capacity_json(), and then `files` and `unsettled`.
std::string collection_json(const Collection& collection);
/// One for each of the first 50 unsettled models, and then their count; none if all are settled.
std::vector<std::string> collection_warnings(const Collection& collection);

/// What export_snapshot() wrote to `file`.
std::string export_text(const ExportedModel& model, const std::filesystem::path& file);
std::string export_json(const ExportedModel& model, const std::filesystem::path& file);
/// What export_snapshots() wrote into `folder`, and what to do next.
std::string export_text(const ExportSummary& summary, const std::filesystem::path& folder);
std::string export_json(const ExportSummary& summary);

/// These write one line, with no line end. They do not know the question, so they name no unit, and
/// show nodes and links by their indices.
std::ostream& operator<<(std::ostream& out, const Interval& interval);
std::ostream& operator<<(std::ostream& out, const CapacityResult& result);
std::ostream& operator<<(std::ostream& out, const CapacityReport& report);
std::ostream& operator<<(std::ostream& out, const Path& path);
std::ostream& operator<<(std::ostream& out, const Routing& routing);
std::ostream& operator<<(std::ostream& out, const RoutingReport& report);
std::ostream& operator<<(std::ostream& out, const Upgrades& upgrades);
std::ostream& operator<<(std::ostream& out, const Collection& collection);

}  // namespace entcap
