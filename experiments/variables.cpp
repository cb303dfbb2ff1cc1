#include "experiments/variables.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "experiments/demand_lists.hpp"
#include "experiments/generator_settings.hpp"
#include "experiments/parameters.hpp"
#include "experiments/ranges.hpp"
#include "network/formats/text.hpp"
#include "network/node_names.hpp"

namespace entcap::experiments {
namespace {

void add_keys(const std::vector<Parameter>& parameters, std::vector<std::string_view>& keys) {
  for (const Parameter& parameter : parameters) keys.push_back(parameter.key);
}

void check_users_given_once(const Value& block) {
  const Value* whole_list = block.find("demands");
  if (whole_list == nullptr) whole_list = block.find("random_demands");
  if (whole_list == nullptr) return;
  for (const char* key : {"source", "target", "pairs", "random_demands"}) {
    const Value* other = block.find(key);
    if (other == nullptr || other == whole_list) continue;
    other->fail(fmt::format("{} and {} both give the end users: keep one", key, whole_list->key));
  }
}

/// Reads one block of keys, in file order.
class BlockReader {
 public:
  BlockReader(const Description& network, bool sweeps)
      : network_(network), names_(network), sweeps_(sweeps) {}

  std::vector<Variable> read(const Value& block) {
    std::vector<std::string_view> keys = {"source", "target", "demands",
                                          "link",   "node",   sweeps_ ? "pairs" : "nodes"};
    add_keys(plain_parameters(), keys);
    add_keys(generator_parameters(), keys);
    block.check_keys(keys);
    check_users_given_once(block);
    for (const Value& entry : block.entries()) {
      if (entry.key == "source" || entry.key == "target") read_terminal(entry);
      if (entry.key == "pairs") read_pairs(entry);
      if (entry.key == "demands") read_demand_sets(entry);
      if (entry.key == "nodes") read_nodes_table(entry);
      if (entry.key == "link") {
        for (const Value& link : one_or_many(entry)) read_link(link);
      }
      if (entry.key == "node") {
        for (const Value& node : one_or_many(entry)) read_node(node);
      }
      check_generator_key(entry, block, network_);
      read_among(generator_parameters(), entry);
      read_among(plain_parameters(), entry);
    }
    return std::move(variables_);
  }

  std::vector<Variable> read_method_keys(const Value& root) {
    for (const Value& entry : root.entries()) read_among(method_parameters(), entry);
    return std::move(variables_);
  }

 private:
  void add(Variable variable, const Value& entry) {
    if (variable.columns.empty()) variable.columns = {variable.name};
    for (const std::string& column : variable.columns) {
      if (!columns_.insert(column).second) entry.fail(in_quotes(column) + " is given twice");
    }
    if (variable.choices.empty()) entry.fail(entry.key + " has no values");
    variables_.push_back(std::move(variable));
  }

  SweptValues values_of(const Value& entry, bool whole) const {
    if (sweeps_) return expand_sweep(entry, whole);
    if (entry.is_list() || entry.is_map()) {
      entry.fail(entry.key + " takes one value here; a list or a range belongs under sweep");
    }
    return {{entry}};
  }

  /// Reads the entry if it is one of the parameters. `owner` names the link or node that has them.
  void read_among(const std::vector<Parameter>& parameters, const Value& entry,
                  const std::string& owner = "") {
    const auto parameter =
        std::find_if(parameters.begin(), parameters.end(),
                     [&](const Parameter& known) { return known.key == entry.key; });
    if (parameter == parameters.end()) return;
    const SweptValues swept = values_of(entry, parameter->whole);
    Variable variable{
        .name = entry.key, .title = parameter->title, .logarithmic = swept.logarithmic};
    if (!owner.empty()) {
      variable.name += "(" + owner + ")";
      variable.title += " of " + owner;
    }
    for (const Value& value : swept.values) variable.choices.push_back(parameter->read(value));
    if (parameter->is_time) settle_time_unit(swept.values, variable);
    add(std::move(variable), entry);
  }

  std::size_t find_node(const Value& name, const std::string& role) const {
    return names_.find({name.text(), name.line}, role, name.file ? *name.file : "");
  }

  void read_terminal(const Value& entry) {
    Variable variable{.name = entry.key, .title = entry.key};
    const auto field = entry.key == "source" ? &ReadOptions::source : &ReadOptions::target;
    for (const Value& name : sweeps_ ? one_or_many(entry) : values_of(entry, false).values) {
      const std::string id = network_.nodes[find_node(name, entry.key)].id;
      variable.choices.push_back({{id}, [=](Settings& settings) {
                                    settings.give_users_by(Settings::Users::pair);
                                    settings.read.*field = id;
                                  }});
    }
    add(std::move(variable), entry);
  }

  Choice pair_choice(std::size_t source, std::size_t target) const {
    const std::string from = network_.nodes[source].id;
    const std::string to = network_.nodes[target].id;
    return {{from, to}, [=](Settings& settings) {
              settings.give_users_by(Settings::Users::pair);
              settings.read.source = from;
              settings.read.target = to;
            }};
  }

  Choice read_pair(const Value& pair) const {
    if (pair.is_map()) {
      pair.check_keys({"source", "target"});
    } else if (pair.children.size() != 2) {
      pair.fail("pairs must be `all`, or a list of pairs such as [[A, B], [A, C]]");
    }
    const std::size_t source =
        find_node(pair.is_map() ? pair.at("source") : pair.children[0], "source");
    const std::size_t target =
        find_node(pair.is_map() ? pair.at("target") : pair.children[1], "target");
    if (source == target) {
      pair.fail("source and target are the same node, " + in_quotes(network_.nodes[source].id));
    }
    return pair_choice(source, target);
  }

  void read_pairs(const Value& entry) {
    Variable variable{.name = "pair", .title = "source – target", .columns = {"source", "target"}};
    if (entry.scalar == "all") {
      const std::size_t count = network_.nodes.size();
      if (count * (count - 1) / 2 > max_points) {
        entry.fail(
            fmt::format("{} nodes have more pairs than the limit of {} points", count, max_points));
      }
      for (std::size_t source = 0; source < count; ++source) {
        for (std::size_t target = source + 1; target < count; ++target) {
          variable.choices.push_back(pair_choice(source, target));
        }
      }
    } else {
      for (const Value& pair : one_or_many(entry)) variable.choices.push_back(read_pair(pair));
    }
    add(std::move(variable), entry);
  }

  /// In results.json, `demands` holds the rates, so the column has another name.
  void read_demand_sets(const Value& entry) {
    Variable variable{.name = entry.key, .title = entry.key, .columns = {"demand_set"}};
    for (const Value& set : sweeps_ ? one_or_many(entry) : std::vector{entry}) {
      variable.choices.push_back(read_demands(set, network_, names_));
    }
    add(std::move(variable), entry);
  }

  void read_nodes_table(const Value& entry) {
    const std::filesystem::path path = path_in(entry);
    const Choice choice{{entry.text()},
                        [=](Settings& settings) { settings.read.nodes_table = path; }};
    add({.name = entry.key, .choices = {choice}}, entry);
  }

  /// The description's link that `from` and `to`, or `index`, stand for.
  std::size_t find_link(const Value& entry) const {
    std::vector<std::size_t> kept;
    for (std::size_t i = 0; i < network_.links.size(); ++i) {
      if (network_.links[i].from != network_.links[i].to) kept.push_back(i);
    }
    if (kept.empty()) entry.fail("the network has no links");
    if (const Value* index = entry.find("index")) {
      if (entry.find("from") != nullptr || entry.find("to") != nullptr) {
        index->fail("name a link by its index or by its ends, but not both");
      }
      return kept[index->whole(0, kept.size() - 1)];
    }
    const std::size_t from = find_node(entry.at("from"), "node");
    const std::size_t to = find_node(entry.at("to"), "node");
    std::vector<std::size_t> matches;
    for (std::size_t index = 0; index < kept.size(); ++index) {
      const LinkEntry& link = network_.links[kept[index]];
      if (std::minmax(link.from, link.to) == std::minmax(from, to)) matches.push_back(index);
    }
    if (matches.size() == 1) return kept[matches.front()];
    const std::string ends =
        in_quotes(network_.nodes[from].id) + " and " + in_quotes(network_.nodes[to].id);
    entry.fail(matches.empty() ? "no link joins " + ends
                               : fmt::format("several links join {}: give the index of one ({})",
                                             ends, fmt::join(matches, ", ")));
  }

  /// Refuses an entry that has other keys than `naming` and the parameters', or none of the latter.
  static void check_edit(const Value& entry, const char* kind, std::vector<std::string_view> naming,
                         const std::vector<Parameter>& parameters) {
    std::vector<std::string_view> keys;
    add_keys(parameters, keys);
    naming.insert(naming.end(), keys.begin(), keys.end());
    entry.check_keys(naming);
    if (std::ranges::any_of(keys, [&](auto key) { return entry.find(key) != nullptr; })) return;
    entry.fail(fmt::format("the {} needs {} or {}", kind,
                           fmt::join(keys.begin(), keys.end() - 1, ", "), keys.back()));
  }

  void read_link(const Value& entry) {
    check_edit(entry, "link", {"from", "to", "index"}, link_parameters(0));
    const std::size_t index = find_link(entry);
    if (entry.find("p") != nullptr && entry.find("length_km") != nullptr) {
      entry.fail("a link's p would hide its length_km: give one of them");
    }
    const std::string owner = entry.find("index") != nullptr
                                  ? "link " + entry.at("index").text()
                                  : entry.at("from").text() + "-" + entry.at("to").text();
    for (const Value& field : entry.entries()) read_among(link_parameters(index), field, owner);
  }

  void read_node(const Value& entry) {
    check_edit(entry, "node", {"id"}, node_parameters(0));
    const Value& id = entry.at("id");
    const std::vector<Parameter> parameters = node_parameters(find_node(id, "node"));
    for (const Value& field : entry.entries()) read_among(parameters, field, id.text());
  }

  const Description& network_;
  const NodeNames names_;
  bool sweeps_;
  std::vector<Variable> variables_;
  std::set<std::string> columns_;
};

}  // namespace

std::string Choice::label() const {
  std::vector<std::string> words;
  for (const Cell& cell : cells) {
    if (const auto* text = std::get_if<std::string>(&cell)) words.push_back(*text);
    if (const auto* count = std::get_if<std::uint64_t>(&cell))
      words.push_back(std::to_string(*count));
    if (const auto* real = std::get_if<double>(&cell))
      words.push_back(fmt::format("{:.7g}", *real));
  }
  return fmt::format("{}", fmt::join(words, " – "));
}

std::optional<double> Choice::number() const {
  if (const auto* count = std::get_if<std::uint64_t>(&cells.front()))
    return static_cast<double>(*count);
  if (const auto* real = std::get_if<double>(&cells.front())) return *real;
  return std::nullopt;
}

std::vector<std::string_view> method_keys() {
  std::vector<std::string_view> keys;
  add_keys(method_parameters(), keys);
  return keys;
}

std::vector<Variable> read_set(const Value& block, const Description& network) {
  return BlockReader(network, false).read(block);
}

std::vector<Variable> read_sweep(const Value& block, const Description& network) {
  return BlockReader(network, true).read(block);
}

std::vector<Variable> read_method_keys(const Value& root, const Description& network) {
  return BlockReader(network, false).read_method_keys(root);
}

std::filesystem::path path_in(const Value& value) {
  const std::filesystem::path folder =
      std::filesystem::path(value.file ? *value.file : "").parent_path();
  // A bare "-" would mean standard input, which a later run could not read again.
  return (folder.empty() && value.text() == "-" ? "." : folder) / value.text();
}

}  // namespace entcap::experiments
