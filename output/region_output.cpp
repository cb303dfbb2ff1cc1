#include "entcap/region_output.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "entcap/mention.hpp"
#include "network/formats/text.hpp"
#include "output/fields.hpp"
#include "output/question_output.hpp"
#include "output/text_table.hpp"
#include "pictures/markup.hpp"

namespace entcap {
namespace {

std::string corner_table(const RateRegion& region) {
  TextTable rows{
      {"First rate", "Second rate", "First weight", "Second weight", "Over time-sharing"}};
  for (const RegionCorner& corner : region.corners) {
    rows.push_back({rate_text(corner.rates[0]), rate_text(corner.rates[1]),
                    fmt::format("{:.6g}", corner.weights[0]),
                    fmt::format("{:.6g}", corner.weights[1]),
                    fmt::format("{:+.2f}%", 100 * (corner.over_time_sharing - 1))});
  }
  return aligned(rows);
}

std::string advice_on(Stop stop) {
  if (stop == Stop::time_limit)
    return "The time limit came first: raise " + mention("time_limit") + ".\n";
  if (stop == Stop::too_large) {
    return "The most runs were made, or the network is too large for this method: raise " +
           mention("max_runs") + ", or use " + mention("method", "auto") + ".\n";
  }
  if (stop == Stop::interrupted) return "Interrupted: this is the best result so far.\n";
  if (stop == Stop::finished || stop == Stop::gap) return "";
  return fmt::format("A run gave no rates ({}): {} gives estimates.\n", name_of(stop),
                     mention("method", "auto"));
}

std::string verdict_on(const RateRegion& region) {
  if (region.exact) return "The region is exact, and these are all of its corners.\n";
  const auto sampled = std::ranges::find_if(
      region.cuts, [](const RegionCut& cut) { return cut.total.interval.has_value(); });
  if (sampled == region.cuts.end()) {
    return fmt::format("These corners are exact. The region reaches {:.2g}% beyond them at most.\n",
                       100 * region.gap);
  }
  return fmt::format(
      "Each bracket is the {:.12g}% interval of one estimate.\nBy the estimates, the region "
      "reaches "
      "about {:.2g}% beyond these corners at most.\nMore time, or more samples, narrows both.\n",
      100 * sampled->total.interval.value_or(Interval()).confidence, 100 * region.gap);
}

template <class Field>
auto both(const std::array<Figure, 2>& figures, const Field& field) {
  return std::vector{field(figures[0]), field(figures[1])};
}

std::string csv_row(std::string_view kind, const RegionCorner& corner, const std::string& unit) {
  const auto ends = both(corner.rates, [](const Figure& rate) {
    return rate.interval ? fmt::format("{},{}", rate.interval->low, rate.interval->high) : ",";
  });
  return fmt::format("{},{},{},{},{},{},{},{}\n", kind, corner.rates[0].value,
                     corner.rates[1].value, fmt::join(corner.weights, ","),
                     corner.over_time_sharing, ends[0], ends[1], unit);
}

}  // namespace

std::string region_text(const Question& question, const RateRegion& region) {
  const Network& network = question.network;
  const std::string unit = rate_unit_of(question.value.measure);
  std::string text;
  for (std::size_t index = 0; index < region.alone.size(); ++index) {
    const Demand& demand = network.demands().at(index);
    text += pictures::printable(fmt::format("{} demand, {} – {}", index == 0 ? "First" : "Second",
                                            network.nodes()[demand.source].id,
                                            network.nodes()[demand.target].id));
    if (!region.corners.empty()) {
      const Figure& alone = region.alone[index];
      text += fmt::format(": {} {} alone", rate_text(alone), unit);
      if (const auto& seconds = question.block.slot_time) {
        text += fmt::format(", which is {:.6g} per second", alone.value / *seconds);
      }
    }
    text += '\n';
  }
  text += region.corners.empty() ? "\nNo corner was found.\n"
                                 : fmt::format("\nThe corners of the region, in {}:\n{}\n{}", unit,
                                               corner_table(region), verdict_on(region));
  return fmt::format("{}{} in {:.3g} s.\n{}", text, count_of(region.cuts.size(), "run"),
                     region.seconds, advice_on(region.stop));
}

std::string region_json(const Question& question, const RateRegion& region) {
  const Network& network = question.network;
  const bool found = !region.corners.empty();
  const auto value_of = [](const Figure& figure) { return figure.value; };
  const auto interval_of = [](const Figure& figure) { return interval_json(figure.interval); };
  const auto listed = [](const std::array<double, 2>& two) { return std::vector{two[0], two[1]}; };
  std::vector<JsonObject> demands;
  for (std::size_t index = 0; index < region.alone.size(); ++index) {
    const Demand& demand = network.demands().at(index);
    demands.emplace_back()
        .add("source", network.nodes()[demand.source].id)
        .add("target", network.nodes()[demand.target].id)
        .add("alone", found ? JsonValue(region.alone[index].value) : JsonValue())
        .add("alone_interval", interval_of(region.alone[index]));
  }
  std::vector<JsonObject> corners;
  for (const RegionCorner& corner : region.corners) {
    corners.emplace_back()
        .add("rates", both(corner.rates, value_of))
        .add("intervals", both(corner.rates, interval_of))
        .add("weights", listed(corner.weights))
        .add("over_time_sharing", corner.over_time_sharing);
  }
  std::vector<JsonObject> cuts;
  for (const RegionCut& cut : region.cuts) {
    cuts.emplace_back()
        .add("weights", listed(cut.weights))
        .add("total", capacity_fields(cut.total));
  }
  JsonObject json;
  json.add("exact", region.exact).add("gap", found ? JsonValue(region.gap) : JsonValue());
  add_unit_fields(json, question);
  return json.add("slot_time", question.block.slot_time)
      .add("demands", demands)
      .add("corners", corners)
      .add("cuts", cuts)
      .add("stop", name_of(region.stop))
      .add("seconds", region.seconds)
      .line();
}

std::string region_csv(const Question& question, const RateRegion& region) {
  const std::string unit = rate_unit_of(question.value.measure);
  std::string csv =
      "kind,first_rate,second_rate,first_weight,second_weight,over_time_sharing,first_rate_low,"
      "first_rate_high,second_rate_low,"
      "second_rate_high,unit\n";
  if (region.corners.empty()) return csv;
  csv += csv_row("alone", {{Figure(), region.alone[1]}, {0, 1}}, unit);
  for (const RegionCorner& corner : region.corners) csv += csv_row("corner", corner, unit);
  return csv + csv_row("alone", {{region.alone[0], Figure()}, {1, 0}}, unit);
}

}  // namespace entcap
