#include "exchange/stored_question.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "entcap/error.hpp"
#include "entcap/names.hpp"
#include "network/canonical_form.hpp"
#include "network/formats/encoding.hpp"
#include "support/json_text.hpp"

namespace entcap {
namespace {

using Json = nlohmann::json;

template <class Number>
std::optional<Number> optional_at(const Json& json, const char* key) {
  if (!json.contains(key)) return std::nullopt;
  return json.at(key).get<Number>();
}

Network read_network_object(const Json& json) {
  Network network;
  network.set_name(json.at("name").get<std::string>());
  for (const Json& node : json.at("nodes")) {
    network.add_node({.id = node.at("id").get<std::string>(),
                      .q = optional_at<double>(node, "q"),
                      .swap_quality = node.value("swap_quality", 1.0)});
  }
  const auto index_of = [&](const Json& id) {
    if (const auto node = network.find_node(id.get<std::string>())) return *node;
    throw InputError(fmt::format("there is no node {}", id.dump()));
  };
  for (const Json& link : json.at("links")) {
    network.add_link({.from = index_of(link.at("from")),
                      .to = index_of(link.at("to")),
                      .p = link.at("p").get<double>(),
                      .channels = link.at("channels").get<int>(),
                      .fidelity = link.value("fidelity", 1.0)});
  }
  if (!json.contains("demands")) {
    network.set_terminals(index_of(json.at("source")), index_of(json.at("target")));
    return network;
  }
  for (const Json& demand : json.at("demands")) {
    network.add_demand({.source = index_of(demand.at("source")),
                        .target = index_of(demand.at("target")),
                        .weight = demand.at("weight").get<double>(),
                        .min_fidelity = optional_at<double>(demand, "min_fidelity"),
                        .max_hops = optional_at<int>(demand, "max_hops")});
  }
  return network;
}

}  // namespace

std::string stored_question(const Question& question) {
  const std::optional<double>& seconds = question.block.slot_time;
  return fmt::format("{{\"name\": {}, {}{}}}", json_string(valid_utf8(question.network.name())),
                     seconds ? fmt::format("\"slot_time\": {}, ", *seconds) : "",
                     canonical_members(question));
}

Question read_stored_question(const Json& json) {
  Question question{read_network_object(json),
                    {.measure = named<Measure>(json.value("measure", "pairs"), "the measure"),
                     .min_fidelity = optional_at<double>(json, "min_fidelity"),
                     .max_hops = optional_at<int>(json, "max_hops")},
                    {.slots = json.value("slots", 1),
                     .lifetime = optional_at<double>(json, "lifetime"),
                     .coherence = optional_at<double>(json, "coherence"),
                     .slot_time = optional_at<double>(json, "slot_time")}};
  question.validate();
  return question;
}

void check_same_fields(const Question& question, const Json& json) {
  const Json differences = Json::diff(json, Json::parse(stored_question(question)));
  if (differences.empty()) return;
  throw InputError(
      fmt::format("the network's field {} is unknown to this entcap, or has been edited",
                  differences.front().at("path").dump()));
}

}  // namespace entcap
