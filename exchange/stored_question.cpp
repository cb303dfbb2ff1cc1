#include "exchange/stored_question.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "entcap/error.hpp"
#include "network/canonical_form.hpp"
#include "network/formats/encoding.hpp"
#include "network/setting_table.hpp"
#include "support/json_text.hpp"

namespace entcap {
namespace {

using Json = nlohmann::json;

/// `owner` with the keys that `json` has.
template <class Owner>
Owner with_stored_keys(Owner owner, const Json& json) {
  for (const Setting* key : keys_of<Owner>()) {
    const std::string name(key->key());
    if (!json.contains(name) && key->traits.recorded != Setting::Recorded::always) continue;
    const bool is_name = key->domain.type == Domain::Type::name;
    const SettingValue value =
        is_name ? SettingValue(json.at(name).get<std::string>()) : json.at(name).get<double>();
    key->check(value);
    key->set(owner, value);
  }
  return owner;
}

Network read_network_object(const Json& json) {
  Network network;
  network.set_name(json.at("name").get<std::string>());
  for (const Json& node : json.at("nodes")) {
    network.add_node(with_stored_keys(Node{node.at("id").get<std::string>()}, node));
  }
  const auto index_of = [&](const Json& id) {
    if (const auto node = network.find_node(id.get<std::string>())) return *node;
    throw InputError(fmt::format("there is no node {}", id.dump()));
  };
  for (const Json& link : json.at("links")) {
    network.add_link(
        with_stored_keys(Link{index_of(link.at("from")), index_of(link.at("to"))}, link));
  }
  if (!json.contains("demands")) {
    network.set_terminals(index_of(json.at("source")), index_of(json.at("target")));
    return network;
  }
  for (const Json& demand : json.at("demands")) {
    const Demand users{index_of(demand.at("source")), index_of(demand.at("target"))};
    network.add_demand(with_stored_keys(users, demand));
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
  Question question{read_network_object(json), with_stored_keys(PathValue{}, json),
                    with_stored_keys(Block{}, json)};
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
