// The files of a finished run.
#include <algorithm>

#include "entcap/atomic_file.hpp"
#include "experiments/report.hpp"
#include "experiments/results_json.hpp"

namespace entcap::experiments {

std::string write_outputs(const Experiment& experiment, const std::vector<PointResult>& results,
                          const RunOptions& options, const Warn& warn) {
  const Plan& plan = experiment.plan();
  const std::filesystem::path& folder = options.folder;
  // The table comes first: nothing that goes wrong with a picture may cost it.
  const Table table = make_table(experiment, results);
  write_atomically(folder / "results.csv", table_csv(table));

  const Gallery charts = draw_charts(plan, results);
  const Gallery networks = draw_networks(plan, warn, options.interrupt);
  std::vector<std::string> figures;
  for (const Gallery* gallery : {&charts, &networks}) {
    for (const Figure& figure : gallery->figures) {
      write_atomically(folder / figure.file, figure.svg);
      figures.push_back(figure.file);
    }
  }
  for (const std::string& old : figures_listed_in(folder / "results.json")) {
    if (std::error_code ignored; std::find(figures.begin(), figures.end(), old) == figures.end()) {
      std::filesystem::remove(folder / old, ignored);
    }
  }
  std::string json = results_json(plan, results, table, figures);
  write_atomically(folder / "results.json", json);
  write_atomically(folder / "report.html", report_html(plan, results, table, charts, networks));
  return json;
}

}  // namespace entcap::experiments
