// An experiment and its results, as `run` prints them.
#include <fmt/format.h>

#include <algorithm>

#include "experiments/report.hpp"
#include "network/formats/text.hpp"
#include "pictures/markup.hpp"

namespace entcap::experiments {
namespace {

constexpr std::size_t most_lines = 40;

}  // namespace

std::string plan_text(const Experiment& experiment) {
  std::string text;
  for (std::size_t i = 0; i < experiment.size(); ++i) {
    text += fmt::format("{:>4}  {}\n", i + 1, pictures::printable(experiment.describe(i)));
  }
  return text + count_of(experiment.size(), "point") + '\n';
}

std::string results_text(const Experiment& experiment, const std::vector<PointResult>& results,
                         const std::filesystem::path& folder) {
  return results_text_within(SIZE_MAX, experiment, results, folder);
}

std::string results_text_within(std::size_t width, const Experiment& experiment,
                                const std::vector<PointResult>& results,
                                const std::filesystem::path& folder) {
  Table table = make_summary(experiment, results);
  if (table.columns.empty()) {
    table = make_table(experiment, results);
    const auto status = std::ranges::find(table.columns, "status") - table.columns.begin();
    std::erase_if(table.rows,
                  [&](const auto& row) { return row[status] == Cell(std::string("pending")); });
  }
  const auto reused = std::count_if(results.begin(), results.end(),
                                    [](const PointResult& point) { return point.reused; });
  return fmt::format("{}\n{}{}\nreport: {}\n",
                     table.rows.empty() ? "" : digest_text(make_digest(table, most_lines), width),
                     tally_of(results),
                     reused > 0 ? fmt::format(" ({} saved by an earlier run)", reused) : "",
                     (folder / "report.html").string());
}

std::vector<std::string> failure_messages(const Experiment& experiment,
                                          const std::vector<PointResult>& results) {
  check_results(experiment.plan(), results);
  std::vector<std::string> messages;
  for (std::size_t i = 0; i < results.size() && messages.size() < most_lines; ++i) {
    if (results[i].error.empty()) continue;
    messages.push_back(pictures::printable(
        fmt::format("point {} ({}) failed: {}", i + 1, experiment.describe(i), results[i].error)));
  }
  return messages;
}

}  // namespace entcap::experiments
