#include "cli/upgrades_output.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "cli/figures.hpp"
#include "entcap/quantities.hpp"

namespace entcap::cli {
namespace {

using Json = nlohmann::ordered_json;

constexpr std::size_t distribution_rows = 12;

/// Adds `name`, and `name_interval`, which is null for an exact value.
void add(Json& object, const std::string& name, const Figure& figure) {
  object[name] = figure.value;
  Json& interval = object[name + "_interval"];
  if (const auto& given = figure.interval) {
    interval = {{"low", given->low}, {"high", given->high}, {"confidence", given->confidence}};
  }
}

std::string text_of(const Figure& figure, int exact_digits) {
  if (!figure.interval) return fmt::format("{:<12.{}g}", figure.value, exact_digits);
  const double low = figure.interval->low;
  const double high = figure.interval->high;
  return fmt::format("{:<12.{}g}({})", figure.value, digits_for(low, high), range_text(low, high));
}

struct Row {
  Figure figure;
  std::string subject;
};

std::string ranking(std::string_view heading, std::vector<Row> rows, std::size_t most) {
  if (rows.empty()) return "";
  std::stable_sort(rows.begin(), rows.end(),
                   [](const Row& a, const Row& b) { return a.figure.value > b.figure.value; });
  const std::size_t shown = std::min(most, rows.size());
  std::size_t width = 0;
  for (std::size_t i = 0; i < shown; ++i)
    width = std::max(width, text_of(rows[i].figure, 6).size());
  std::string text = fmt::format("\n{}\n", heading);
  for (std::size_t i = 0; i < shown; ++i) {
    text += fmt::format("{:>4}  {:<{}}  {}\n", i + 1, text_of(rows[i].figure, 6), width,
                        rows[i].subject);
  }
  if (shown < rows.size()) text += fmt::format("      and {} more (--top)\n", rows.size() - shown);
  return text;
}

/// Joins neighbouring bins into rows of equal width, if there are too many to list. 0 stays apart.
std::vector<CapacityBin> in_few_rows(const std::vector<CapacityBin>& bins) {
  if (bins.size() <= distribution_rows) return bins;
  const double least = bins[1].low;
  const auto row_of = [&](const CapacityBin& bin) {
    const double place = (bin.capacity - least) / (bins.back().high - least);
    return bin.high == 0 ? -1 : static_cast<int>(std::min(place, 0.999) * (distribution_rows - 1));
  };
  std::vector<CapacityBin> rows{bins.front()};
  for (std::size_t i = 1; i < bins.size(); ++i) {
    if (row_of(bins[i]) != row_of(bins[i - 1])) rows.push_back({.low = bins[i].low});
    rows.back().high = bins[i].high;
    rows.back().probability += bins[i].probability;
  }
  return rows;
}

std::string distribution_text(const Upgrades& upgrades) {
  if (upgrades.distribution.empty()) return "";
  std::string text = fmt::format(
      "\nThe capacity of one time slot, and its probability ({})\n",
      upgrades.distribution_exact ? "exact" : "from " + grouped(upgrades.samples) + " samples");
  for (const CapacityBin& row : in_few_rows(upgrades.distribution)) {
    const std::string low = fmt::format("{:.4g}", row.low);
    const std::string high = fmt::format("{:.4g}", row.high);
    text +=
        fmt::format("      {:<24}{:.{}g}\n", low == high ? low : fmt::format("{} to {}", low, high),
                    row.probability, row.probability > 0.999 ? 10 : 4);
  }
  return text;
}

}  // namespace

std::string upgrades_json(const Network& network, const Upgrades& upgrades) {
  Json json{{"method", upgrades.exact ? "exact" : "sample"}, {"exact", upgrades.exact}};
  add(json, "capacity", upgrades.capacity);
  add(json, "connected", upgrades.connected);
  json["links"] = json["repeaters"] = json["distribution"] = Json::array();
  for (const LinkUpgrade& upgrade : upgrades.links) {
    const Link& link = network.links()[upgrade.link];
    Json entry{{"link", upgrade.link},
               {"from", network.nodes()[link.from].id},
               {"to", network.nodes()[link.to].id},
               {"p", link.p},
               {"channels", link.channels}};
    add(entry, "dC_dp", upgrade.by_p);
    add(entry, "extra_channel", upgrade.extra_channel);
    json["links"].push_back(std::move(entry));
  }
  for (const RepeaterUpgrade& upgrade : upgrades.repeaters) {
    Json entry{{"node", network.nodes()[upgrade.node].id}, {"q", network.swap_gain(upgrade.node)}};
    add(entry, "dC_dq", upgrade.by_q);
    json["repeaters"].push_back(std::move(entry));
  }
  for (const CapacityBin& bin : upgrades.distribution) {
    json["distribution"].push_back({{"capacity", bin.capacity},
                                    {"probability", bin.probability},
                                    {"low", bin.low},
                                    {"high", bin.high}});
  }
  json["distribution_exact"] = upgrades.distribution_exact;
  json["samples"] = upgrades.samples;
  json["stop"] = name_of(upgrades.stop);
  json["seconds"] = upgrades.seconds;
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::string upgrades_text(const Network& network, const Upgrades& upgrades, std::size_t rows) {
  std::vector<Row> by_p;
  std::vector<Row> by_channel;
  std::vector<Row> by_q;
  for (const LinkUpgrade& upgrade : upgrades.links) {
    const Link& link = network.links()[upgrade.link];
    const std::string name = fmt::format("{} - {} (link {}, ", network.nodes()[link.from].id,
                                         network.nodes()[link.to].id, upgrade.link);
    by_p.push_back({upgrade.by_p, fmt::format("{}p = {:.4g})", name, link.p)});
    by_channel.push_back({upgrade.extra_channel, fmt::format("{}now {})", name, link.channels)});
  }
  for (const RepeaterUpgrade& upgrade : upgrades.repeaters) {
    by_q.push_back({upgrade.by_q, fmt::format("{} (q = {:.4g})", network.nodes()[upgrade.node].id,
                                              network.swap_gain(upgrade.node))});
  }
  const auto& interval = upgrades.capacity.interval;
  const std::string sureness =
      interval ? fmt::format(
                     "Estimates from {} samples, each with its {:g}% interval. A longer "
                     "--time-limit narrows them.",
                     grouped(upgrades.samples), 100 * interval->confidence)
               : "Exact values.";
  return fmt::format(
             "{}\n\nCapacity, in ebits per time slot  {}\nChance of a connection            {}\n",
             sureness, text_of(upgrades.capacity, 12), text_of(upgrades.connected, 12)) +
         ranking("A better link: dC/dp", by_p, rows) +
         ranking("One more channel: the gain in C", by_channel, rows) +
         ranking("A better repeater: dC/dq", by_q, rows) + distribution_text(upgrades);
}

}  // namespace entcap::cli
