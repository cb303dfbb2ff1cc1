#include "experiments/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "entcap/version.hpp"
#include "network/formats/text.hpp"
#include "pictures/markup.hpp"

namespace entcap::experiments {
namespace {

using pictures::escape_markup;

constexpr std::size_t most_report_rows = 2000;
constexpr std::size_t most_failures = 50;

constexpr std::string_view page_head = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
body { font: 15px/1.5 Helvetica, Arial, sans-serif; color: #1a1a1a; background: #fff;
       max-width: 1320px; margin: 2em auto; padding: 0 1.5em; overflow-wrap: anywhere; }
h1 { margin-bottom: 0; }
h2 { margin-top: 1.6em; border-bottom: 1px solid #d8dbdf; }
.aside, figcaption { color: #525960; }
.failure { color: #a32000; }
.gallery { display: flex; flex-wrap: wrap; gap: 2em 1.5em; align-items: flex-start; }
figure { margin: 0; max-width: 100%; break-inside: avoid; }
figure svg { display: block; max-width: 100%; height: auto; }
figcaption { font-size: 14px; width: 0; min-width: 100%; }
.scroll { overflow: auto; }
.rows { max-height: 42em; }
table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: 0.2em 0.8em; text-align: left; white-space: nowrap; }
th { border-bottom: 1px solid #1a1a1a; background: #fff; position: sticky; top: 0; }
tbody tr:nth-child(even) { background: #f3f5f7; }
.number { text-align: right; }
pre { background: #f3f5f7; padding: 1em; overflow: auto; max-height: 40em; }
@media (max-width: 600px) { body { margin: 1em auto; padding: 0 0.4em; } h1 { font-size: 1.5em; } }
</style>
)";

std::string paragraph(std::string_view kind, const std::string& text) {
  return fmt::format("<p class=\"{}\">{}</p>\n", kind, escape_markup(text));
}

std::string gallery_html(std::string_view heading, const Gallery& gallery) {
  if (gallery.figures.empty() && gallery.notes.empty()) return "";
  std::string html = fmt::format("<h2>{}</h2>\n<div class=\"gallery\">\n", heading);
  for (const Picture& figure : gallery.figures) {
    // On a narrow screen a figure scrolls before its text gets too small to read.
    const double width = std::stod(figure.svg.substr(figure.svg.find(" width=\"") + 8, 12));
    html += fmt::format(
        "<figure>\n<div class=\"scroll\"><div style=\"min-width: {:.0f}px\">\n{}</div></div>\n"
        "<figcaption>{} ({})</figcaption>\n</figure>\n",
        0.58 * width, figure.svg, escape_markup(figure.caption), figure.file);
  }
  html += "</div>\n";
  for (const std::string& note : gallery.notes) html += paragraph("aside", note);
  return html;
}

std::string table_html(std::string_view heading, const Digest& digest, const std::string& note,
                       std::string_view file) {
  const auto row_html = [&](std::string_view tag, const std::vector<std::string>& cells) {
    std::string html = "<tr>";
    for (std::size_t i = 0; i < cells.size(); ++i) {
      html += fmt::format("<{0}{1}>{2}</{0}>", tag, digest.numeric[i] ? " class=\"number\"" : "",
                          escape_markup(cells[i]));
    }
    return html + "</tr>\n";
  };
  std::string html = fmt::format("<h2>{}</h2>\n", heading);
  html += paragraph(
      "aside", fmt::format("{} {} {} has every column and digit.", digest.unit_note, note, file));
  html += "<div class=\"scroll rows\"><table>\n<thead>" + row_html("th", digest.headings) +
          "</thead>\n<tbody>\n";
  for (const auto& row : digest.rows) html += row_html("td", row);
  html += "</tbody>\n</table></div>\n";
  if (digest.rows_left_out > 0) {
    html += paragraph("aside", fmt::format("{} more rows are in {}.", digest.rows_left_out, file));
  }
  return html;
}

std::string failures_html(const Plan& plan, const std::vector<PointResult>& results) {
  std::string html;
  std::size_t shown = 0;
  for (std::size_t i = 0; i < results.size() && shown < most_failures; ++i) {
    if (results[i].error.empty()) continue;
    html += paragraph(
        "failure", fmt::format("{} failed: {}", plan.describe(plan.points[i]), results[i].error));
    ++shown;
  }
  return html;
}

std::string listing_html(const std::string& text) {
  std::string html = "<h2>Experiment file</h2>\n<pre>";
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    std::replace(line.begin(), line.end(), '\t', ' ');
    html += escape_markup(line) + '\n';
  }
  return html + "</pre>\n";
}

}  // namespace

std::string tally_of(const std::vector<PointResult>& results) {
  std::string tally = count_of(results.size(), "point");
  const char* separator = ": ";
  for (const auto& kind : {std::pair("done", "done"), std::pair("limit", "stopped by a limit"),
                           std::pair("failed", "failed"), std::pair("pending", "not computed")}) {
    const auto count = std::count_if(results.begin(), results.end(), [&](const PointResult& point) {
      return point.status() == kind.first;
    });
    if (count == 0) continue;
    tally += fmt::format("{}{} {}", separator, count, kind.second);
    separator = ", ";
  }
  return tally;
}

std::string report_html(const Plan& plan, const std::vector<PointResult>& results,
                        const Table& table, const Table& summary, const Gallery& charts,
                        const Gallery& networks) {
  return fmt::format("{0}<title>{1}</title>\n</head>\n<body>\n<h1>{1}</h1>\n", page_head,
                     escape_markup(plan.name)) +
         paragraph("aside",
                   fmt::format("{}. Computed by entcap {}.", tally_of(results), version())) +
         failures_html(plan, results) + gallery_html("Capacity", charts) +
         gallery_html(plan.subjects.size() > 1 ? "Networks" : "Network", networks) +
         (summary.columns.empty()
              ? ""
              : table_html("Means", make_digest(summary, most_report_rows),
                           "The standard error is that of the mean over the repeats.",
                           "summary.csv")) +
         table_html("Table", make_digest(table, most_report_rows),
                    "Lower and upper bounds hold with certainty; an interval is statistical.",
                    "results.csv") +
         listing_html(plan.text) + "</body>\n</html>\n";
}

}  // namespace entcap::experiments
