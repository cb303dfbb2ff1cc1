// Topologies of the SeQUeNCe simulator, which measures in metres and dB per metre.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>

#include "entcap/mention.hpp"
#include "network/formats/attributes.hpp"
#include "network/formats/graph_import.hpp"
#include "network/formats/importers.hpp"
#include "network/formats/text.hpp"
#include "network/node_names.hpp"
#include "network/valuation.hpp"

namespace entcap {
namespace {

const std::vector<Value>& list_of(const Value& root, const char* key) {
  static const std::vector<Value> none;
  const Value* list = root.find(key);
  return list != nullptr ? list->items() : none;
}

/// Version 0.2 calls the ends of a channel node1 and node2, and later ones source and destination.
const Value& end_of(const Value& item, Names names, const char* usual) {
  const Value* end = attributes::find(item, names);
  if (end == nullptr) item.fail(fmt::format("this entry has no {}", usual));
  return *end;
}

/// The setting stands in a section of the template, or in the template itself.
const Value* find_swap_probability(const Value& settings) {
  if (!settings.is_map()) return nullptr;
  if (const Value* own = settings.find("swapping_success_prob")) return own;
  for (const Value& section : settings.entries()) {
    if (const Value* found = find_swap_probability(section)) return found;
  }
  return nullptr;
}

/// In decibels, as measured or else from the length.
std::optional<double> loss_of(const LinkEntry& half) {
  if (half.loss_db || !half.length_km) return half.loss_db;
  return *half.length_km * half.attenuation_db_per_km.value_or(Fiber().attenuation_db_per_km);
}

/// The link made of two channels that each run from a node to the same station.
LinkEntry joined(const LinkEntry& a, const LinkEntry& b) {
  LinkEntry link{.from = a.from, .to = b.from, .line = a.line};
  link.attenuation_db_per_km = a.attenuation_db_per_km;
  if (a.p && b.p) link.p = *a.p * *b.p;
  link.fidelity = a.fidelity ? a.fidelity : b.fidelity;
  if (a.fidelity && b.fidelity) {
    link.fidelity = fidelity_of(werner_of(*a.fidelity) * werner_of(*b.fidelity));
  }
  link.unusable = a.unusable ? a.unusable : b.unusable;
  if (a.loss_db || b.loss_db) {
    const std::optional<double> first = loss_of(a);
    const std::optional<double> second = loss_of(b);
    if (first && second) link.loss_db = *first + *second;
  }
  if (a.channels || b.channels) {
    link.channels = std::min(a.channels.value_or(max_channels), b.channels.value_or(max_channels));
  }
  if (a.memories || b.memories)
    link.memories = std::min(a.memories.value_or(max_channels), b.memories.value_or(max_channels));
  link.purify = std::max(a.purify, b.purify);
  if (!a.length_km || !b.length_km) return link;
  const double length = *a.length_km + *b.length_km;
  link.length_km = length;
  if (a.attenuation_db_per_km != b.attenuation_db_per_km && length > 0) {
    const double usual = Fiber().attenuation_db_per_km;
    link.attenuation_db_per_km = a.attenuation_db_per_km.value_or(usual) * (*a.length_km / length) +
                                 b.attenuation_db_per_km.value_or(usual) * (*b.length_km / length);
  }
  return link;
}

class SequenceReader {
 public:
  explicit SequenceReader(const Value& root) : root_(root), description_{.file = *root.file} {}

  Description read() {
    constexpr std::string_view sections[] = {"templates", "nodes",        "qconnections",
                                             "qchannels", "cconnections", "cchannels",
                                             "stop_time"};
    ignored_.note(root_, "the graph", sections);
    if (const Value* templates = root_.find("templates")) {
      for (const Value& settings : templates->entries()) {
        const Value* q = find_swap_probability(settings);
        template_q_[settings.key] = q != nullptr ? q->probability() : 1;
        constexpr std::string_view taken[] = {"swapping_success_prob"};
        ignored_.note(settings, "templates", taken);
      }
    }
    for (const Value& item : root_.at("nodes").items()) read_node(item);
    for (const Value& item : list_of(root_, "qconnections")) {
      const std::size_t from = node(end_of(item, attributes::from, "'node1'"));
      description_.add(fibre(item, from, node(end_of(item, attributes::to, "'node2'"))));
    }
    for (const Value& item : list_of(root_, "qchannels")) read_channel(item);
    for (const Station& station : stations_) join_halves(station);
    links_.finish();
    join_opposite_arcs(description_, arcs_);
    share_attenuation(description_);
    advise_on_memories();
    return std::move(description_);
  }

 private:
  /// A BSMNode, with its channels by the node at their other end.
  struct Station {
    const Value* item;
    std::map<std::size_t, LinkEntry> halves;
  };

  void read_node(const Value& item) {
    const std::string& name = item.at("name").text();
    if (nodes_.has(name) || station_index_.contains(name))
      item.fail("repeated node " + in_quotes(name));
    if (const Value* type = item.find("type");
        type != nullptr && same_word(trimmed(type->scalar), "BSMNode")) {
      station_index_[name] = stations_.size();
      stations_.push_back({&item, {}});
      ignored_.note(item, "nodes", {});
      return;
    }
    NodeEntry& entry = description_.nodes[nodes_.declared(name, item.line)];
    entry.q = 1;
    if (const Value* used = item.find("template"); used != nullptr && !used->is_null()) {
      used_templates_.insert(used->scalar);
      const auto found = template_q_.find(used->scalar);
      if (found != template_q_.end()) {
        entry.q = found->second;
      } else if (template_q_.emplace(used->scalar, 1).second) {
        description_.warn(used->line,
                          fmt::format("there is no template {}, so its nodes have q = 1",
                                      in_quotes(used->scalar)));
      }
    }
    ignored_.note(item, "nodes", attributes::read_node(item, entry));
  }

  std::size_t node(const Value& name) {
    if (nodes_.has(name.text())) return nodes_.node(name.text(), name.line);
    name.fail(fmt::format("{} is {}, which is {}", name.key, in_quotes(name.text()),
                          station_index_.contains(name.text()) ? "a BSMNode, not the end of a link"
                                                               : "not among the nodes"));
  }

  LinkEntry fibre(const Value& item, std::size_t from, std::size_t to) {
    LinkEntry link{.from = from, .to = to, .line = item.line};
    constexpr std::string_view in_own_units[] = {"distance", "attenuation"};
    links_.read(item, link, in_own_units);
    if (const Value* metres = item.find("distance")) link.length_km = metres->number(0) / 1000;
    if (const Value* loss = item.find("attenuation")) {
      link.attenuation_db_per_km = loss->number(0, 1e9) * 1000;
    }
    return link;
  }

  void read_channel(const Value& item) {
    const Value* near = &end_of(item, attributes::from, "'source' or 'node1'");
    const Value* far = &end_of(item, attributes::to, "'destination' or 'node2'");
    if (station_index_.contains(near->text())) std::swap(near, far);
    const std::size_t from = node(*near);
    const auto station = station_index_.find(far->text());
    if (station != station_index_.end()) {
      stations_[station->second].halves.emplace(from, fibre(item, from, from));
      return;
    }
    // With no station, as between QKD nodes, the channel is a whole link in one direction.
    arcs_.push_back(description_.links.size());
    description_.add(fibre(item, from, node(*far)));
  }

  void join_halves(const Station& station) {
    if (station.halves.empty()) return;
    if (station.halves.size() != 2) {
      station.item->fail(fmt::format("BSMNode {} has qchannels from {}, but a link needs two",
                                     in_quotes(station.item->at("name").text()),
                                     count_of(station.halves.size(), "node")));
    }
    description_.add(joined(station.halves.begin()->second, station.halves.rbegin()->second));
  }

  /// What a memory's fidelity makes of a link's depends on the protocol, so the user must choose.
  void advise_on_memories() {
    const auto has_fidelity = [](const LinkEntry& link) { return link.fidelity.has_value(); };
    const Value* templates = root_.find("templates");
    if (templates == nullptr || std::ranges::all_of(description_.links, has_fidelity)) return;
    std::vector<std::string> listed;
    const Value* first = nullptr;
    for (const Value& settings : templates->entries()) {
      const Value* memories = settings.is_map() ? settings.find("MemoryArray") : nullptr;
      const Value* fidelity =
          memories != nullptr && memories->is_map() ? memories->find("fidelity") : nullptr;
      if (fidelity == nullptr || !used_templates_.contains(settings.key)) continue;
      if (first == nullptr) first = fidelity;
      listed.push_back(fmt::format("{} in template {}", fidelity->scalar, in_quotes(settings.key)));
    }
    if (first == nullptr) return;
    description_.unused_fidelity = description_.located(
        first->line,
        fmt::format(
            "the memories' fidelity ({}) is not used, so new pairs count as perfect. To use "
            "it, pass {}, or give each quantum connection a `fidelity`",
            some_of(listed, listed.size()), mention("fidelity", first->scalar)));
  }

  const Value& root_;
  Description description_;
  NodesOnMention nodes_{description_};
  IgnoredNumbers ignored_;
  LinkReader links_{description_, ignored_};
  std::unordered_map<std::string, double> template_q_;
  std::set<std::string> used_templates_;
  std::vector<Station> stations_;
  std::unordered_map<std::string, std::size_t> station_index_;
  std::vector<std::size_t> arcs_;
};

}  // namespace

Description describe_sequence(const Value& root) {
  return SequenceReader(root).read();
}

}  // namespace entcap
