#include <fmt/format.h>

#include <algorithm>

#include "entcap/mention.hpp"
#include "entcap/output.hpp"
#include "entcap/quantities.hpp"
#include "output/fields.hpp"
#include "output/figures.hpp"
#include "output/question_output.hpp"
#include "pictures/markup.hpp"

namespace entcap {
namespace {

constexpr std::size_t distribution_rows = 12;

std::string text_of(const Figure& figure, int exact_digits) {
  if (!figure.interval) return fmt::format("{:<12.{}g}", figure.value, exact_digits);
  const double low = figure.interval->low;
  const double high = figure.interval->high;
  return fmt::format("{:<12.{}g}({})", figure.value, digits_for(low, high), range_text(low, high));
}

struct RankedFigure {
  Figure figure;
  std::string subject;
};

std::string ranking(std::string_view heading, std::vector<RankedFigure> rows, std::size_t most) {
  if (rows.empty()) return "";
  std::stable_sort(rows.begin(), rows.end(), [](const RankedFigure& a, const RankedFigure& b) {
    return a.figure.value > b.figure.value;
  });
  const std::size_t shown = std::min(most, rows.size());
  std::size_t width = 0;
  for (std::size_t i = 0; i < shown; ++i)
    width = std::max(width, text_of(rows[i].figure, 6).size());
  std::string text = fmt::format("\n{}\n", heading);
  for (std::size_t i = 0; i < shown; ++i) {
    text += fmt::format("{:>4}  {:<{}}  {}\n", i + 1, text_of(rows[i].figure, 6), width,
                        pictures::printable(rows[i].subject));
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

std::string distribution_text(const Upgrades& upgrades, int slots) {
  if (upgrades.distribution.empty()) return "";
  std::string text = fmt::format(
      "\nThe capacity {}, and its probability ({})\n",
      slots > 1 ? "per time slot of one block" : "of one time slot",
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

std::string headline_figures(const Question& question, const Upgrades& upgrades) {
  const std::string heading = "Capacity, in " + rate_unit_of(question.value.measure);
  const auto row = [&](const std::string& label, const Figure& figure) {
    return fmt::format("{:<{}}  {}\n", label, heading.size(), text_of(figure, 12));
  };
  std::string text = row(heading, upgrades.capacity);
  if (const std::optional<double>& slot_time = question.block.slot_time) {
    text += row(fmt::format("Capacity, in {} per second", unit_of(question.value.measure)),
                per_second(upgrades.capacity, *slot_time));
  }
  return text + row("Chance of a connection", upgrades.connected);
}

}  // namespace

std::string upgrades_json(const Question& question, const Upgrades& upgrades) {
  const Network& network = question.network;
  std::vector<JsonObject> links;
  for (const LinkUpgrade& upgrade : upgrades.links) {
    const Link& link = network.links().at(upgrade.link);
    links.emplace_back()
        .add("link", upgrade.link)
        .add("from", network.nodes()[link.from].id)
        .add("to", network.nodes()[link.to].id)
        .add("p", link.p)
        .add("channels", link.channels);
    add_figure(links.back(), "dC_dp", upgrade.by_p);
    add_figure(links.back(), "extra_channel", upgrade.extra_channel);
    links.back().add("fidelity", link.fidelity);
    add_figure(links.back(), "dC_dfidelity", upgrade.by_fidelity);
    add_figure(links.back(), "fidelity_jump", upgrade.fidelity_jump);
    add_figure(links.back(), "one_db", upgrade.one_db);
  }
  std::vector<JsonObject> repeaters;
  for (const RepeaterUpgrade& upgrade : upgrades.repeaters) {
    repeaters.emplace_back()
        .add("node", network.nodes().at(upgrade.node).id)
        .add("q", network.swap_gain(upgrade.node));
    add_figure(repeaters.back(), "dC_dq", upgrade.by_q);
    repeaters.back().add("swap_quality", network.nodes()[upgrade.node].swap_quality);
    add_figure(repeaters.back(), "dC_dswap_quality", upgrade.by_swap_quality);
    add_figure(repeaters.back(), "swap_quality_jump", upgrade.swap_quality_jump);
  }
  std::vector<JsonObject> distribution;
  for (const CapacityBin& bin : upgrades.distribution) {
    distribution.emplace_back()
        .add("capacity", bin.capacity)
        .add("probability", bin.probability)
        .add("low", bin.low)
        .add("high", bin.high);
  }
  JsonObject json;
  json.add("method", upgrades.exact ? "exact" : "sample").add("exact", upgrades.exact);
  const auto if_known = [&](const Figure& figure) {
    return upgrades.has_figures() ? std::optional(figure) : std::nullopt;
  };
  add_figure(json, "capacity", if_known(upgrades.capacity));
  add_figure(json, "connected", if_known(upgrades.connected));
  json.add("distribution", distribution)
      .add("repeaters", repeaters)
      .add("links", links)
      .add("distribution_exact", upgrades.distribution_exact)
      .add("samples", upgrades.samples)
      .add("stop", name_of(upgrades.stop))
      .add("seconds", upgrades.seconds);
  json.add("routing_gap", upgrades.routing_gap);
  add_unit_fields(json, question);
  if (const std::optional<double>& slot_time = question.block.slot_time) {
    add_figure(json, "per_second", if_known(per_second(upgrades.capacity, *slot_time)));
  }
  return json.add("objective", name_of(question.objective))
      .add("demands", demand_objects(network))
      .line();
}

std::string upgrades_text(const Question& question, const Upgrades& upgrades, std::size_t rows) {
  if (!upgrades.has_figures()) {
    return fmt::format(
        "The run ended before its first sample, so there are no figures.{}\n",
        upgrades.stop == Stop::time_limit ? " Raise " + mention("time_limit") + "." : "");
  }
  const Network& network = question.network;
  // What is at its limit of 1 already cannot be improved, and is left out.
  std::vector<RankedFigure> one_db;
  std::vector<RankedFigure> by_p;
  std::vector<RankedFigure> by_channel;
  std::vector<RankedFigure> by_q;
  std::vector<RankedFigure> by_fidelity;
  std::vector<RankedFigure> by_swap_quality;
  std::vector<RankedFigure> jumps;
  for (const LinkUpgrade& upgrade : upgrades.links) {
    const Link& link = network.links().at(upgrade.link);
    const std::string name = fmt::format("{} - {} (link {}, ", network.nodes()[link.from].id,
                                         network.nodes()[link.to].id, upgrade.link);
    const std::string with_p = fmt::format("{}p = {:.4g})", name, link.p);
    if (link.p < 1 && upgrade.one_db) one_db.push_back({*upgrade.one_db, with_p});
    if (link.p < 1) by_p.push_back({upgrade.by_p, with_p});
    by_channel.push_back({upgrade.extra_channel, fmt::format("{}now {})", name, link.channels)});
    const std::string with_fidelity = fmt::format("{}fidelity {:.6g})", name, link.fidelity);
    if (link.fidelity < 1 && upgrade.by_fidelity)
      by_fidelity.push_back({*upgrade.by_fidelity, with_fidelity});
    if (upgrade.fidelity_jump) jumps.push_back({*upgrade.fidelity_jump, with_fidelity});
  }
  for (const RepeaterUpgrade& upgrade : upgrades.repeaters) {
    const Node& node = network.nodes().at(upgrade.node);
    if (const double q = network.swap_gain(upgrade.node); q < 1)
      by_q.push_back({upgrade.by_q, fmt::format("{} (q = {:.4g})", node.id, q)});
    const std::string with_quality =
        fmt::format("{} (swap quality {:.6g})", node.id, node.swap_quality);
    if (node.swap_quality < 1 && upgrade.by_swap_quality)
      by_swap_quality.push_back({*upgrade.by_swap_quality, with_quality});
    if (upgrade.swap_quality_jump) jumps.push_back({*upgrade.swap_quality_jump, with_quality});
  }
  const auto& interval = upgrades.capacity.interval;
  std::string sureness = "Exact values.";
  if (interval) {
    const std::string kind =
        interval->proven ? fmt::format("a proven interval that fails with probability {:g} at most",
                                       interval->risk)
                         : fmt::format("its {:g}% interval", 100 * interval->confidence);
    sureness = fmt::format("Estimates from {} samples, each with {}. A longer {} narrows them.",
                           grouped(upgrades.samples), kind, mention("time_limit"));
  }
  if (upgrades.routing_gap.value_or(0) > 0) {
    sureness += fmt::format(
        "\nThe slopes and gains are those of the best routings found, which are within {:.2g}% of "
        "the optimum.",
        100 * upgrades.routing_gap.value_or(0));
  }
  return sureness + "\n" + question_lines(question) + "\n" + headline_figures(question, upgrades) +
         ranking("1 dB less loss: the gain in C", one_db, rows) +
         ranking("A better link: dC/dp", by_p, rows) +
         ranking("One more channel: the gain in C", by_channel, rows) +
         ranking("A better repeater: dC/dq", by_q, rows) +
         ranking("A cleaner link: dC/dfidelity", by_fidelity, rows) +
         ranking("A cleaner swap: dC/dswap_quality", by_swap_quality, rows) +
         ranking(
             "No slope, but a jump in C: the least change takes a path across the fidelity limit",
             jumps, rows) +
         distribution_text(upgrades, question.block.slots);
}

}  // namespace entcap
