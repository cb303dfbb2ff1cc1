// The files of a finished run.
#include <fmt/format.h>

#include <algorithm>

#include "entcap/atomic_file.hpp"
#include "entcap/pictures.hpp"
#include "experiments/report.hpp"
#include "experiments/results_json.hpp"

namespace entcap::experiments {

namespace {

void warn_of_left_out(const std::vector<PointResult>& results, const Warn& warn) {
  const auto count = std::ranges::count_if(
      results, [](const PointResult& point) { return !point.result || !point.result->capacity; });
  if (count == 0 || !warn) return;
  warn(
      fmt::format("the means leave out {} of {} points, which have no capacity; that can bias them",
                  count, results.size()));
}

}  // namespace

std::string write_outputs(const Experiment& experiment, const std::vector<PointResult>& results,
                          const RunOptions& options, const Warn& warn) {
  const Plan& plan = experiment.plan();
  const std::filesystem::path& folder = options.folder;
  // The table comes first: nothing that goes wrong with a picture may cost it.
  const Table table = make_table(experiment, results);
  write_atomically(folder / "results.csv", table_csv(table));
  const Table summary = make_summary(experiment, results);
  if (!summary.columns.empty()) {
    write_atomically(folder / "summary.csv", table_csv(summary));
    warn_of_left_out(results, warn);
  }

  const Gallery charts = draw_charts(plan, results, options.interrupt);
  const Gallery networks = draw_networks(plan, warn, options.interrupt);
  for (const std::string& note : charts.notes) {
    if (plan.figures && warn) warn(note);
  }
  std::vector<std::string> figures;
  for (const Gallery* gallery : {&charts, &networks}) {
    for (const Picture& figure : gallery->figures) {
      write_atomically(folder / figure.file, figure.svg);
      figures.push_back(figure.file);
      if (!options.pdf) continue;
      figures.push_back(std::filesystem::path(figure.file).replace_extension(".pdf"));
      pictures::write_picture(folder / figures.back(), figure.svg);
    }
  }
  for (const std::string& old : files_listed_in(folder / "results.json")) {
    if (old == "summary.csv" && !summary.columns.empty()) continue;
    if (std::error_code ignored; std::find(figures.begin(), figures.end(), old) == figures.end()) {
      std::filesystem::remove(folder / old, ignored);
    }
  }
  std::string json = results_json(plan, results, table, summary, figures);
  write_atomically(folder / "results.json", json);
  write_atomically(folder / "report.html",
                   report_html(plan, results, table, summary, charts, networks));
  return json;
}

}  // namespace entcap::experiments
