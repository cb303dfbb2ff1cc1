#include "experiments/demand_lists.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "network/formats/quantity.hpp"
#include "network/formats/text.hpp"
#include "network/formats/value.hpp"
#include "network/setting_table.hpp"

namespace entcap::experiments {
namespace {

NamedDemand read_demand(const Value& item, const Description& network, const NodeNames& names) {
  const auto id_of = [&](const Value& name, const std::string& role) {
    return network.nodes[names.find({name.text(), name.line}, role, name.file ? *name.file : "")]
        .id;
  };
  if (!item.is_map()) {
    if (item.children.size() != 2) {
      item.fail(
          "a demand is [A, B] or {source: A, target: B}. Under set, demands takes a list of them, "
          "and under sweep a list of such lists");
    }
    return {id_of(item.children[0], "source"), id_of(item.children[1], "target")};
  }
  std::vector<std::string_view> keys{"source", "target"};
  for (const Setting* key : keys_of<NamedDemand>()) keys.push_back(key->key());
  item.check_keys(keys);
  NamedDemand demand{id_of(item.at("source"), "source"), id_of(item.at("target"), "target")};
  for (const Setting* key : keys_of<NamedDemand>()) {
    if (const Value* value = item.find(key->key()))
      key->set(demand, read_number(*value, key->domain));
  }
  return demand;
}

/// It shows every field that is set, so that different demands never share a label.
std::string label_of(const NamedDemand& demand) {
  std::string label = demand.source + " – " + demand.target;
  if (demand.weight != 1) label += fmt::format(" × {}", demand.weight);
  if (demand.min_fidelity) label += fmt::format(", F ≥ {}", *demand.min_fidelity);
  if (demand.max_hops) label += fmt::format(", hops ≤ {}", *demand.max_hops);
  return label;
}

Choice read_table_name(const Value& value) {
  if (parse_real(value.text())) {
    value.fail(
        "demands takes a list of demands or a table's name; for a number, use random_demands");
  }
  return {{value.text()}, [path = path_in(value)](Settings& settings) {
            settings.give_users_by(Settings::Users::table);
            settings.read.demands_table = path;
          }};
}

}  // namespace

Choice read_demands(const Value& value, const Description& network, const NodeNames& names) {
  if (value.is_scalar()) return read_table_name(value);
  if (!value.is_list() || value.children.empty()) {
    value.fail("demands takes a list of demands, such as [[A, B], [C, D]], or a table's name");
  }
  std::vector<NamedDemand> demands;
  std::vector<std::string> labels;
  for (const Value& item : value.children) {
    demands.push_back(read_demand(item, network, names));
    labels.push_back(label_of(demands.back()));
  }
  return {{fmt::format("{}", fmt::join(labels, "; "))}, [demands](Settings& settings) {
            settings.give_users_by(Settings::Users::list);
            settings.read.demands = demands;
          }};
}

}  // namespace entcap::experiments
