#include "network/formats/stored.hpp"

#include <cstdint>
#include <nlohmann/json.hpp>

#include "network/formats/attributes.hpp"

namespace entcap {
namespace {

using Json = nlohmann::json;

constexpr const char* version_key = "entcap_description";
constexpr std::uint64_t last_line = UINT32_MAX;

/// Beside the defaults and the fibre, `length_km` at the root is the default length.
constexpr const char* default_length_key = "length_km";

template <class Entry>
Json with_numbers(Json item, const Entry& entry) {
  for (const Setting* key : keys_of<Entry>()) {
    if (const auto number = setting_number(key->get(entry)))
      item[std::string(key->key())] = *number;
  }
  return item;
}

template <class Entry>
void read_numbers(const Value& item, Entry& entry) {
  for (const Quantity* quantity : attributes::quantities_of<Entry>()) {
    if (const Value* value = item.find(quantity->key))
      quantity->setting->set(entry, read_quantity(*value, *quantity, {}));
  }
}

Json with_error(Json item, const DeferredError& error) {
  if (error)
    item["unusable"] = {
        {"file", error->file()}, {"line", error->line()}, {"cause", error->cause()}};
  return item;
}

std::size_t line_in(const Value& item) {
  return item.at("line").whole(0, last_line);
}

DeferredError error_in(const Value& item) {
  const Value* error = item.find("unusable");
  if (error == nullptr) return nullptr;
  return std::make_shared<const InputError>(error->at("file").scalar, line_in(*error),
                                            error->at("cause").scalar);
}

std::vector<std::string> texts_in(const Value& list) {
  std::vector<std::string> texts;
  for (const Value& item : list.items()) texts.push_back(item.scalar);
  return texts;
}

NodeEntry read_node(const Value& item) {
  NodeEntry node{.id = item.at("id").text(),
                 .label = item.at("label").scalar,
                 .file_id = item.at("file_id").scalar,
                 .line = line_in(item),
                 .unusable = error_in(item)};
  read_numbers(item, node);
  for (const Value& word : item.at("words").entries())
    node.words.emplace_back(word.key, word.scalar);
  return node;
}

LinkEntry read_link(const Value& item, std::size_t nodes) {
  if (nodes == 0) item.fail("there is a link, but no node");
  LinkEntry link{.from = item.at("from").whole(0, nodes - 1),
                 .to = item.at("to").whole(0, nodes - 1),
                 .line = line_in(item),
                 .unusable = error_in(item),
                 .is_scaled = item.find("is_scaled") != nullptr,
                 .has_default_length = item.find("has_default_length") != nullptr};
  read_numbers(item, link);
  return link;
}

}  // namespace

std::string stored_text(const Description& description) {
  Json root = {{version_key, 1},
               {"file", description.file},
               {"name", description.name},
               {"warnings", description.warnings},
               {"passed_over", description.passed_over},
               {"unused_fidelity", description.unused_fidelity},
               {"nodes", {}},
               {"links", {}},
               {"demands", {}}};
  for (const Setting* key : keys_of<Fiber>()) {
    const SettingValue value = key->get(description.fiber);
    const std::optional<double> number = setting_number(value);
    if (has_value(value))
      root[std::string(key->name)] = number ? Json(*number) : Json(setting_text(value));
  }
  if (description.new_repeater_q) root["new_repeater_q"] = *description.new_repeater_q;
  if (description.is_imported) root["is_imported"] = true;
  if (description.default_length_km) root[default_length_key] = *description.default_length_km;
  if (description.source) root["source"] = description.source->name;
  if (description.target) root["target"] = description.target->name;
  for (const NodeEntry& node : description.nodes) {
    Json item = {{"id", node.id},
                 {"label", node.label},
                 {"file_id", node.file_id},
                 {"line", node.line},
                 {"words", {}}};
    for (const auto& [key, text] : node.words) item["words"][key] = text;
    root["nodes"].push_back(with_numbers(with_error(item, node.unusable), node));
  }
  for (const LinkEntry& link : description.links) {
    Json item = {{"from", link.from}, {"to", link.to}, {"line", link.line}};
    if (link.is_scaled) item["is_scaled"] = true;
    if (link.has_default_length) item["has_default_length"] = true;
    root["links"].push_back(with_numbers(with_error(item, link.unusable), link));
  }
  for (const DemandEntry& demand : description.demands) {
    root["demands"].push_back(
        with_numbers({{"source", demand.source.name}, {"target", demand.target.name}}, demand));
  }
  return with_numbers(with_numbers(std::move(root), description.link_defaults),
                      description.node_defaults)
      .dump(-1, ' ', true, Json::error_handler_t::replace);
}

bool is_stored(const Value& root) {
  return root.find(version_key) != nullptr;
}

Description describe_stored(const Value& root) {
  if (root.at(version_key).scalar != "1") root.fail("a later entcap has stored this network");
  Description description{.file = root.at("file").scalar,
                          .name = root.at("name").scalar,
                          .warnings = texts_in(root.at("warnings")),
                          .passed_over = texts_in(root.at("passed_over")),
                          .unused_fidelity = root.at("unused_fidelity").scalar};
  attributes::read_defaults(root, description);
  for (const Setting* key : keys_of<Fiber>()) {
    if (const Value* value = root.find(key->name))
      key->set(description.fiber, read_setting(*value, key->domain));
  }
  if (const Value* q = root.find("new_repeater_q")) description.new_repeater_q = q->probability();
  description.is_imported = root.find("is_imported") != nullptr;
  if (const Value* length = root.find(default_length_key))
    description.default_length_km = length->number(0);
  if (const Value* source = root.find("source")) description.source = Mention{source->text()};
  if (const Value* target = root.find("target")) description.target = Mention{target->text()};
  for (const Value& item : root.at("nodes").items()) description.add(read_node(item));
  for (const Value& item : root.at("links").items())
    description.add(read_link(item, description.nodes.size()));
  for (const Value& item : root.at("demands").items()) {
    DemandEntry demand{{item.at("source").text()}, {item.at("target").text()}};
    read_numbers(item, demand);
    description.demands.push_back(std::move(demand));
  }
  return description;
}

}  // namespace entcap
