#include "network/build_demands.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "entcap/mention.hpp"
#include "network/formats/importers.hpp"
#include "network/formats/limits.hpp"
#include "network/formats/text.hpp"
#include "network/node_names.hpp"
#include "network/reach.hpp"
#include "network/setting_table.hpp"
#include "support/random.hpp"

namespace entcap {
namespace {

/// Keeps the draws of demands apart from those of a Waxman graph or a sample with the same seed.
constexpr std::uint64_t demand_stream = 0x64656d616e6473;
/// The most demands without a path that get a warning of their own.
constexpr std::size_t most_warnings = 8;

void refuse_rival_options(const ReadOptions& options) {
  std::vector<const char*> given;
  if (options.source || options.target) given.push_back(options.source ? "source" : "target");
  if (!options.demands.empty()) given.push_back("demand");
  if (options.demands_table) given.push_back("demands");
  if (options.random_demands) given.push_back("random_demands");
  if (given.size() < 2) return;
  throw InputError(fmt::format("{} and {} each name the end users, so give only one of them",
                               mention(given[0]), mention(given[1])));
}

std::string for_shell(const std::string& id) {
  std::string word;
  const std::string shown = in_quotes(id);
  for (const char letter : shown.substr(1, shown.size() - 2)) {
    word += letter == '\'' ? "'\\''" : std::string(1, letter);
  }
  return "'" + word + "'";
}

class DemandBuilder {
 public:
  DemandBuilder(const Description& description, const ReadOptions& options, Network& network)
      : description_(description), options_(options), network_(network), file_(description.file) {}

  void build() {
    refuse_rival_options(options_);
    if (options_.demand_seed && !options_.random_demands && options_.warn) {
      options_.warn(mention("demand_seed") + " has no effect without " + mention("random_demands"));
    }
    if (options_.random_demands) {
      add_random(*options_.random_demands);
    } else if (options_.demands_table) {
      add_table(read_text(*options_.demands_table));
    } else if (!options_.demands.empty()) {
      add_named(options_.demands);
    } else if (!options_.source && !options_.target && !description_.demands.empty()) {
      add_entries(description_.demands);
    } else {
      add_terminals();
    }
    warn_of_unreachable();
  }

 private:
  std::string id(std::size_t node) const { return in_quotes(network_.nodes()[node].id); }

  void warn(std::size_t line, const std::string& text) const {
    if (options_.warn) options_.warn(InputError(file_, line, text).what());
  }

  void add(const Demand& demand, std::size_t line) {
    if (lines_.size() == limits::demands) {
      throw InputError(
          file_, line,
          fmt::format("there are over {} demands, which is the limit", limits::demands));
    }
    if (demand.source == demand.target) {
      throw InputError(file_, line, "source and target are the same node, " + id(demand.source));
    }
    const auto [first, is_new] =
        line_of_pair_.emplace(std::minmax(demand.source, demand.target), line);
    if (!is_new) {
      throw InputError(
          file_, line,
          fmt::format("repeated demand between {} and {}{}. To give it more, raise its weight",
                      id(demand.source), id(demand.target),
                      line == 0 ? "" : fmt::format(": it is also on line {}", first->second)));
    }
    try {
      network_.add_demand(demand);
    } catch (const InputError& error) {
      throw InputError(file_, line, error.cause());
    }
    lines_.push_back(line);
  }

  std::size_t find(const NodeNames& names, const Mention& mention, const std::string& role) const {
    if (const auto note = names.note_on(mention.name)) warn(mention.line, *note);
    return names.find(mention, role, file_);
  }

  Demand demand_of(const NodeNames& names, const DemandEntry& entry) const {
    Demand demand{.source = find(names, entry.source, "source"),
                  .target = find(names, entry.target, "target")};
    for (const Setting* key : keys_of<Demand>()) key->set(demand, key->get(entry));
    return demand;
  }

  void add_entries(const std::vector<DemandEntry>& entries) {
    const NodeNames names(description_);
    for (const DemandEntry& entry : entries) add(demand_of(names, entry), entry.line);
  }

  void add_named(const std::vector<NamedDemand>& demands) {
    std::vector<DemandEntry> entries;
    entries.reserve(demands.size());
    for (const auto& [source, target, weight, min_fidelity, max_hops] : demands) {
      entries.push_back({{source}, {target}, weight, min_fidelity, max_hops});
    }
    add_entries(entries);
  }

  void add_table(const TextFile& file) {
    const DemandTable table = read_demand_table(file);
    for (const std::string& warning : table.warnings) {
      if (options_.warn) options_.warn(warning);
    }
    file_ = file.name;
    add_traffic(table.demands);
  }

  /// A table of traffic lists every pair of nodes, in both directions.
  void add_traffic(const std::vector<DemandEntry>& rows) {
    const NodeNames names(description_);
    std::vector<std::pair<Demand, const DemandEntry*>> demands;
    std::map<std::pair<std::size_t, std::size_t>, std::size_t> place_of;
    std::size_t joined = 0;
    std::size_t skipped = 0;
    for (const DemandEntry& row : rows) {
      const Demand demand = row.weight == 0 ? Demand{} : demand_of(names, row);
      if (demand.source == demand.target) {
        ++skipped;
        continue;
      }
      const bool is_new =
          place_of.try_emplace({demand.source, demand.target}, demands.size()).second;
      const auto opposite = place_of.find({demand.target, demand.source});
      // add() refuses a repeated row and a weight below 0.
      if (!is_new || opposite == place_of.end() || demand.weight < 0) {
        demands.emplace_back(demand, &row);
        continue;
      }
      auto& [first, first_row] = demands[opposite->second];
      if (first.min_fidelity != demand.min_fidelity || first.max_hops != demand.max_hops) {
        throw InputError(file_, row.line,
                         fmt::format("this row and line {} are one demand, between {} and {}, but "
                                     "differ in min_fidelity or max_hops",
                                     first_row->line, id(demand.source), id(demand.target)));
      }
      // Beside a weight that is given, an empty cell is no traffic.
      if (first.weight > 0) {
        first.weight = first_row->weight || row.weight
                           ? first_row->weight.value_or(0) + row.weight.value_or(0)
                           : 2;
      }
      ++joined;
    }
    if (demands.empty()) {
      throw InputError(file_, rows.front().line,
                       "the weight is 0 in every row, or source and target are the same node");
    }
    for (const auto& [demand, row] : demands) add(demand, row->line);
    if (skipped > 0) {
      warn(0, fmt::format("skipped {} with a weight of 0, or from a node to itself",
                          count_of(skipped, "row")));
    }
    if (joined > 0) {
      warn(0,
           fmt::format(
               "a demand has no direction, so the weights of both directions are added up for {}",
               count_of(joined, "pair")));
    }
  }

  /// Only whole numbers are used, so every machine draws the same pairs.
  void add_random(std::size_t count) {
    const std::size_t nodes = network_.nodes().size();
    const std::size_t most = std::min(nodes < 2 ? 0 : nodes * (nodes - 1) / 2, limits::demands);
    if (count < 1 || count > most) {
      description_.fail(
          0, fmt::format("cannot draw {}: among {} the number must lie between 1 and {}",
                         count_of(count, "random demand"), count_of(nodes, "node"), most));
    }
    Random random(options_.demand_seed.value_or(1), 0, demand_stream);
    while (lines_.size() < count) {
      const std::size_t source = random.bits() % nodes;
      const std::size_t target = random.bits() % nodes;
      if (source == target || line_of_pair_.contains(std::minmax(source, target))) continue;
      add({source, target}, 0);
    }
  }

  [[noreturn]] void refuse_missing_terminals(bool has_source, bool has_target) const {
    std::string cause = has_source   ? "no target: pass " + mention("target")
                        : has_target ? "no source: pass " + mention("source")
                                     : "no source and target: pass " + mention("source") + " and " +
                                           mention("target");
    if (!description_.demands.empty()) cause += " too, as the two replace the file's demands";
    if (const auto pair = far_apart_pair(network_)) {
      cause += fmt::format(". Two connected nodes far apart are {} {}",
                           mention("source", for_shell(network_.nodes()[pair->first].id)),
                           mention("target", for_shell(network_.nodes()[pair->second].id)));
    }
    description_.fail(0, cause);
  }

  void add_terminals() {
    const auto source = options_.source ? Mention{*options_.source} : description_.source;
    const auto target = options_.target ? Mention{*options_.target} : description_.target;
    if (!source && !target && !options_.require_complete) return;
    const NodeNames names(description_);
    const std::size_t from = source ? find(names, *source, "source") : 0;
    const std::size_t to = target ? find(names, *target, "target") : 0;
    if (!source || !target) refuse_missing_terminals(source.has_value(), target.has_value());
    add({from, to}, from == to ? target->line : 0);
  }

  void warn_of_unreachable() const {
    std::vector<std::size_t> first_of_component(network_.nodes().size());
    for (const std::vector<std::size_t>& component : components(network_)) {
      for (const std::size_t node : component) first_of_component[node] = component.front();
    }
    std::size_t unreachable = 0;
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      const Demand& demand = network_.demands()[i];
      if (first_of_component[demand.source] == first_of_component[demand.target]) continue;
      if (++unreachable > most_warnings) continue;
      warn(lines_[i], fmt::format("target {} cannot be reached from source {}, so {} is 0",
                                  id(demand.target), id(demand.source),
                                  lines_.size() == 1 ? "the capacity" : "that demand's rate"));
    }
    if (unreachable <= most_warnings) return;
    warn(0, fmt::format("there is no path for {} either",
                        count_of(unreachable - most_warnings, "further demand")));
  }

  const Description& description_;
  const ReadOptions& options_;
  Network& network_;
  /// The file that gives the demands, and the line of each one added. It is 0 where there is none.
  std::string file_;
  std::vector<std::size_t> lines_;
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> line_of_pair_;
};

}  // namespace

void build_demands(const Description& description, const ReadOptions& options, Network& network) {
  DemandBuilder(description, options, network).build();
}

}  // namespace entcap
