#include "output/question_output.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "network/formats/text.hpp"
#include "network/hardware_words.hpp"
#include "output/fields.hpp"
#include "output/figures.hpp"
#include "output/text_table.hpp"

namespace entcap {
namespace {

std::optional<Figure> rate_of(const CapacityResult& result, std::size_t demand) {
  if (demand >= result.rates.size()) return std::nullopt;
  return result.rates[demand];
}

std::optional<Figure> in_seconds(const std::optional<Figure>& figure, double slot_time) {
  if (!figure) return std::nullopt;
  return per_second(*figure, slot_time);
}

std::vector<std::string> limits_in_words(const std::optional<double>& min_fidelity,
                                         const std::optional<int>& max_hops) {
  std::vector<std::string> limits;
  if (min_fidelity) limits.push_back(fmt::format("fidelity {} or more", *min_fidelity));
  if (max_hops) limits.push_back(count_of(*max_hops, "link") + " at most");
  return limits;
}

std::string rates_table(const Question& question, const CapacityResult& result) {
  const std::vector<Demand>& demands = question.network.demands();
  const std::optional<double>& slot_time = question.block.slot_time;
  const bool has_limits = std::ranges::any_of(
      demands, [](const Demand& demand) { return demand.min_fidelity || demand.max_hops; });
  TextTable table{{"", "Users", "Weight", "Rate"}};
  if (slot_time) table.back().emplace_back("Per second");
  if (has_limits) table.back().emplace_back("Own limits");
  for (std::size_t i = 0; i < demands.size(); ++i) {
    const Demand& demand = demands[i];
    table.push_back({std::to_string(i), users_of(question.network, i),
                     fmt::format("{:g}", demand.weight), rate_text(rate_of(result, i))});
    if (slot_time) table.back().push_back(rate_text(in_seconds(rate_of(result, i), *slot_time)));
    table.back().push_back(
        fmt::format("{}", fmt::join(limits_in_words(demand.min_fidelity, demand.max_hops), ", ")));
  }
  return fmt::format("\nDemands, with their rates in {}\n{}", rate_unit_of(question.value.measure),
                     aligned(table));
}

std::string schedule_table(const std::vector<WeightedShare>& schedule) {
  if (schedule.empty()) return "";
  TextTable table{{"Share of slots", "Weights, in the order of the demands"}};
  for (const WeightedShare& part : schedule) {
    table.push_back({fmt::format("{:.10g}%", 100 * part.share),
                     fmt::format("{}", fmt::join(part.weights, ", "))});
  }
  return "\nSchedule: in each share of the slots, route for the largest total under these "
         "weights\n" +
         aligned(table);
}

}  // namespace

void add_unit_fields(JsonObject& json, const Question& question) {
  json.add("unit", unit_of(question.value.measure))
      .add("measure", name_of(question.value.measure))
      .add("slots", question.block.slots);
}

std::vector<JsonObject> demand_objects(const Network& network) {
  std::vector<JsonObject> objects;
  for (const Demand& demand : network.demands()) {
    objects.emplace_back()
        .add("source", network.nodes()[demand.source].id)
        .add("target", network.nodes()[demand.target].id)
        .add("weight", demand.weight);
  }
  return objects;
}

void add_question_fields(JsonObject& json, const Question& question, const CapacityResult& result) {
  add_unit_fields(json, question);
  const std::optional<double>& slot_time = question.block.slot_time;
  if (slot_time) {
    std::optional<Figure> capacity;
    if (result.capacity) capacity = Figure{*result.capacity, result.interval};
    add_figure(json, "per_second", in_seconds(capacity, *slot_time));
    json.add("per_second_lower", result.lower / *slot_time)
        .add("per_second_upper", result.upper / *slot_time)
        .add("slot_time", *slot_time);
  }
  std::vector<JsonObject> demands = demand_objects(question.network);
  for (std::size_t i = 0; i < demands.size(); ++i) {
    const std::optional<Figure> rate = rate_of(result, i);
    demands[i].add("rate", rate ? JsonValue(rate->value) : JsonValue());
    if (rate && rate->interval) demands[i].add("rate_interval", interval_json(rate->interval));
    if (!slot_time) continue;
    demands[i].add("per_second", rate ? JsonValue(rate->value / *slot_time) : JsonValue());
  }
  json.add("objective", name_of(question.objective)).add("demands", demands);
  if (question.objective != Objective::fair) return;
  std::vector<JsonObject> schedule;
  for (const WeightedShare& part : result.schedule) {
    schedule.emplace_back().add("share", part.share).add("weights", part.weights);
  }
  json.add("schedule", schedule);
}

std::string rate_text(const std::optional<Figure>& rate) {
  if (!rate) return "unknown";
  if (!rate->interval) return fmt::format("{:.10g}", rate->value);
  const Interval& interval = *rate->interval;
  return fmt::format("{:.{}g} ({})", rate->value, digits_for(interval.low, interval.high),
                     range_text(interval.low, interval.high));
}

bool has_weighted_demands(const Network& network) {
  return network.demands().size() > 1 ||
         (network.has_terminals() && network.demands()[0].weight != 1);
}

std::string users_of(const Network& network, std::size_t demand) {
  const Demand& users = network.demands().at(demand);
  return network.nodes()[users.source].id + " - " + network.nodes()[users.target].id;
}

std::string question_lines(const Question& question) {
  std::string text;
  const PathValue& value = question.value;
  const std::vector<Demand>& demands = question.network.demands();
  if (value.measure != Measure::pairs)
    text += labelled("Measure", std::string(name_of(value.measure)));
  // Among several demands, each one's own limits stand in its row of the table.
  const Demand only = demands.size() == 1 ? demands.front() : Demand();
  const std::vector<std::string> limits =
      limits_in_words(only.min_fidelity ? only.min_fidelity : value.min_fidelity,
                      only.max_hops ? only.max_hops : value.max_hops);
  if (!limits.empty()) text += labelled("Paths", fmt::format("{}", fmt::join(limits, ", ")));
  if (const std::string hardware = hardware_in_words(question.network.links()); !hardware.empty())
    text += labelled("Links", hardware);
  if (question.block.slot_time)
    text += labelled("Slot", fmt::format("{:g} s", *question.block.slot_time));
  if (const Block& block = question.block; block.slots > 1) {
    text += labelled(
        "Block",
        fmt::format("{} slots{}{}", block.slots,
                    block.lifetime ? fmt::format(", lifetime {:g}", *block.lifetime) : "",
                    block.coherence ? fmt::format(", coherence time {:g}", *block.coherence) : ""));
  }
  if (!has_weighted_demands(question.network)) return text;
  return text +
         labelled("Objective", question.objective == Objective::fair
                                   ? "fair: every demand gets at least the capacity × its weight"
                                   : "total: the capacity is the sum of weight × rate");
}

std::string demand_tables(const Question& question, const CapacityResult& result) {
  if (!has_weighted_demands(question.network)) return "";
  std::string text = rates_table(question, result);
  if (question.objective == Objective::total && result.rates.size() > 1) {
    text += "Where routings tie, this split of the total is one of several.\n";
  }
  return text + schedule_table(result.schedule);
}

}  // namespace entcap
