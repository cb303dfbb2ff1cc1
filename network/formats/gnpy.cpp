// Topologies of the GNPy planning tool: optical elements, and connections that lead from one to the
// next. A line of fibres, splices and amplifiers between two sites becomes one arc.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <unordered_map>
#include <utility>

#include "network/formats/attributes.hpp"
#include "network/formats/graph_import.hpp"
#include "network/formats/importers.hpp"
#include "network/formats/text.hpp"
#include "network/node_names.hpp"

namespace entcap {
namespace {

enum class Type { roadm, transceiver, fibre, splice, amplifier };

constexpr std::pair<std::string_view, Type> types[] = {{"Roadm", Type::roadm},
                                                       {"Transceiver", Type::transceiver},
                                                       {"Fiber", Type::fibre},
                                                       {"RamanFiber", Type::fibre},
                                                       {"Fused", Type::splice},
                                                       {"Edfa", Type::amplifier},
                                                       {"Multiband_amplifier", Type::amplifier}};

/// GNPy's own, for a Fused element that states no loss.
constexpr double usual_splice_db = 1;
/// That of 1550 nm.
constexpr double reference_hertz = 299'792'458 / 1550e-9;
/// Keeps sums and products of lengths and losses finite.
constexpr double largest = 1e9;

/// GNPy writes null for a number that is not set.
const Value* member(const Value* map, const char* key) {
  const Value* value = map != nullptr ? map->find(key) : nullptr;
  return value != nullptr && !value->is_null() ? value : nullptr;
}

double number_or(const Value* map, const char* key, double fallback) {
  const Value* value = member(map, key);
  return value != nullptr ? value->number(0, largest) : fallback;
}

Type type_of(const Value& item) {
  const Value& type = item.at("type");
  for (const auto& [name, known] : types) {
    if (same_word(trimmed(type.text()), name)) return known;
  }
  type.fail(fmt::format("{} is no type of element in GNPy", in_quotes(type.text())));
}

double length_km_of(const Value& params) {
  const double length = params.at("length").number(0, largest);
  const Value* unit = member(&params, "length_units");
  if (unit == nullptr || same_word(unit->text(), "km")) return length;
  if (!same_word(unit->text(), "m"))
    unit->fail("length_units must be km or m, but is " + in_quotes(unit->text()));
  return length / 1000;
}

/// In dB per km. One that depends on the frequency is interpolated.
double attenuation_of(const Value& params) {
  std::map<double, double> curve;
  const Value* stated = member(&params, "loss_coef");
  if (const Value* points = member(&params, "loss_coef_per_frequency")) {
    for (const Value& point : points->items())
      curve[point.at("frequency").number(0)] = point.at("loss_coef_value").number(0, largest);
  } else if (stated != nullptr && stated->is_map()) {
    const std::vector<Value>& hertz = stated->at("frequency").items();
    const std::vector<Value>& values = stated->at("value").items();
    if (hertz.size() != values.size()) stated->fail("loss_coef needs a value for each frequency");
    for (std::size_t i = 0; i < hertz.size(); ++i)
      curve[hertz[i].number(0)] = values[i].number(0, largest);
  }
  if (curve.empty()) return number_or(&params, "loss_coef", Fiber().attenuation_db_per_km);
  const auto above = curve.lower_bound(reference_hertz);
  if (above == curve.begin()) return above->second;
  const auto below = std::prev(above);
  if (above == curve.end()) return below->second;
  return std::lerp(below->second, above->second,
                   (reference_hertz - below->first) / (above->first - below->first));
}

struct GnpyElement {
  const Value* item;
  Type type;
  std::vector<std::size_t> next;
  bool is_on_a_line = false;

  const std::string& uid() const { return item->at("uid").text(); }
  bool is_site() const { return type == Type::roadm || type == Type::transceiver; }
};

/// The way from one site to the next.
struct Line {
  std::size_t from;
  std::size_t to;
  std::size_t line;
  bool has_fibre = false;
  double length_km = 0;
  /// The fibres' mean, and the loss in all else.
  double attenuation = 0;
  double lumped_db = 0;
  std::size_t amplifiers = 0;
};

class GnpyReader {
 public:
  explicit GnpyReader(const Value& root) : root_(root), description_{.file = *root.file} {}

  Description read() {
    if (const Value* name = member(&root_, "network_name")) description_.name = name->scalar;
    for (const Value& item : root_.at("elements").items()) read_element(item);
    for (const Value& item : root_.at("connections").items()) {
      std::vector<std::size_t>& next = elements_[element(item.at("from_node"))].next;
      const std::size_t to = element(item.at("to_node"));
      if (std::ranges::count(next, to) == 0) next.push_back(to);
    }
    for (std::size_t site = 0; site < elements_.size(); ++site) {
      if (!elements_[site].is_site()) continue;
      for (const std::size_t first : elements_[site].next) follow(site, first);
    }
    add_links(add_nodes());
    warn_of_loose_fibres();
    ignored_.warn(description_);
    return std::move(description_);
  }

 private:
  void read_element(const Value& item) {
    const std::string& uid = item.at("uid").text();
    if (const auto [first, is_new] = index_.emplace(uid, elements_.size()); !is_new) {
      item.fail(fmt::format("repeated uid {}: it is also on line {}", in_quotes(uid),
                            elements_[first->second].item->line));
    }
    elements_.push_back({&item, type_of(item)});
  }

  std::size_t element(const Value& uid) const {
    const auto found = index_.find(uid.text());
    if (found != index_.end()) return found->second;
    uid.fail(fmt::format("{} is {}, but no element has that uid", uid.key, in_quotes(uid.text())));
  }

  void pass(const GnpyElement& element, Line& line) {
    const Value* params = member(element.item, "params");
    if (element.type == Type::amplifier) ++line.amplifiers;
    if (element.type == Type::splice) line.lumped_db += number_or(params, "loss", usual_splice_db);
    if (element.type != Type::fibre) return;
    const Value& fibre = element.item->at("params");
    const double length = length_km_of(fibre);
    line.has_fibre = true;
    line.length_km += length;
    if (length > 0) {
      line.attenuation =
          std::lerp(line.attenuation, attenuation_of(fibre), length / line.length_km);
    }
    for (const char* key : {"con_in", "con_out", "att_in"})
      line.lumped_db += number_or(params, key, 0);
    if (const Value* losses = member(params, "lumped_losses")) {
      for (const Value& loss : losses->items())
        line.lumped_db += loss.at("loss").number(0, largest);
    }
    constexpr std::string_view taken[] = {
        "uid",    "metadata", "length", "loss_coef",    "loss_coef_per_frequency",
        "con_in", "con_out",  "att_in", "lumped_losses"};
    ignored_.note(*element.item, "fibres", taken);
  }

  void follow(std::size_t site, std::size_t first) {
    Line line{.from = site, .to = first, .line = elements_[first].item->line};
    std::vector<std::size_t> passed;
    for (std::size_t last = site; !elements_[line.to].is_site();) {
      const GnpyElement& element = elements_[line.to];
      std::vector<std::size_t> next = element.next;
      // One fibre may be connected in both directions.
      std::erase(next, last);
      if (next.empty()) return;
      if (next.size() > 1 || !followed_.emplace(line.to, next[0]).second) {
        element.item->fail(
            fmt::format("lines part or meet at {}, which is no Roadm", in_quotes(element.uid())));
      }
      passed.push_back(line.to);
      last = std::exchange(line.to, next[0]);
    }
    for (const std::size_t index : passed) {
      pass(elements_[index], line);
      elements_[index].is_on_a_line = true;
    }
    lines_.push_back(line);
  }

  /// A transceiver that hangs on one Roadm, with no fibre between them, is a part of its site.
  std::vector<std::size_t> sites() const {
    std::vector<std::set<std::size_t>> neighbours(elements_.size());
    for (const Line& line : lines_) {
      neighbours[line.from].insert(line.has_fibre ? line.from : line.to);
      neighbours[line.to].insert(line.has_fibre ? line.to : line.from);
    }
    std::vector<std::size_t> site_of(elements_.size());
    for (std::size_t i = 0; i < elements_.size(); ++i) {
      const std::size_t other = neighbours[i].size() == 1 ? *neighbours[i].begin() : i;
      const bool hangs =
          elements_[i].type == Type::transceiver && elements_[other].type == Type::roadm;
      site_of[i] = hangs ? other : i;
    }
    return site_of;
  }

  /// Returns each site's node.
  std::vector<std::size_t> add_nodes() {
    const std::vector<std::size_t> site_of = sites();
    std::vector<std::size_t> node_of(elements_.size());
    for (std::size_t i = 0; i < elements_.size(); ++i) {
      if (!elements_[i].is_site() || site_of[i] != i) continue;
      const Value& item = *elements_[i].item;
      NodeEntry node{.file_id = elements_[i].uid(), .line = item.line};
      if (const Value* place = member(member(&item, "metadata"), "location"))
        attributes::read_node(*place, node);
      std::vector<std::string_view> taken = attributes::read_node(item, node);
      taken.insert(taken.end(), {"uid", "metadata"});
      ignored_.note(item, "nodes", taken);
      node_of[i] = description_.add(std::move(node));
    }
    if (description_.nodes.empty()) root_.fail("the topology has no Roadm and no Transceiver");
    assign_ids(description_);
    for (std::size_t i = 0; i < elements_.size(); ++i) {
      if (site_of[i] == i) continue;
      node_of[i] = node_of[site_of[i]];
      description_.nodes[node_of[i]].words.emplace_back("transceiver", elements_[i].uid());
    }
    return node_of;
  }

  /// The lumped losses go into the attenuation, so that the lengths can still be scaled.
  void add_links(const std::vector<std::size_t>& node_of) {
    std::vector<std::size_t> arcs;
    std::size_t amplifiers = 0;
    bool has_lumped = false;
    for (const Line& line : lines_) {
      LinkEntry link{.from = node_of[line.from],
                     .to = node_of[line.to],
                     .length_km = line.length_km,
                     .line = line.line};
      if (link.from == link.to && !line.has_fibre) continue;
      if (line.lumped_db < largest * line.length_km) {
        link.attenuation_db_per_km = line.attenuation + line.lumped_db / line.length_km;
      } else {
        link.loss_db = line.lumped_db;
      }
      amplifiers += line.amplifiers;
      has_lumped |= line.lumped_db > 0;
      if (link.from != link.to) arcs.push_back(description_.links.size());
      description_.add(link);
    }
    join_opposite_arcs(description_, arcs);
    share_attenuation(description_);
    if (amplifiers > 0) {
      description_.warn(
          0, fmt::format(
                 "left out {}, as no qubit passes one. The spans between two sites are one link",
                 count_of(amplifiers, "amplifier")));
    }
    if (has_lumped) {
      description_.warn(0,
                        "the losses of connectors, attenuators and Fused elements are added to "
                        "their links' attenuation");
    }
  }

  void warn_of_loose_fibres() {
    std::vector<std::string> names;
    std::size_t line = 0;
    for (const GnpyElement& element : elements_) {
      if (element.type != Type::fibre || element.is_on_a_line) continue;
      if (names.empty()) line = element.item->line;
      names.push_back(in_quotes(element.uid()));
    }
    if (names.empty()) return;
    description_.warn(line, "dropped fibres that do not lead from one site to another: " +
                                some_of(names, names.size()));
  }

  const Value& root_;
  Description description_;
  IgnoredNumbers ignored_;
  std::vector<GnpyElement> elements_;
  std::unordered_map<std::string, std::size_t> index_;
  std::vector<Line> lines_;
  /// The connections that lines have taken so far.
  std::set<std::pair<std::size_t, std::size_t>> followed_;
};

}  // namespace

const Value* find_gnpy_topology(const Value& root) {
  if (const Value* wrapped = root.find("gnpy-network-topology:topology")) return wrapped;
  const Value* elements = root.find("elements");
  if (elements == nullptr) return nullptr;
  const auto has_uid = [](const Value& item) {
    return item.is_map() && item.find("uid") != nullptr;
  };
  return root.find("connections") != nullptr || std::ranges::any_of(elements->children, has_uid)
             ? &root
             : nullptr;
}

Description describe_gnpy(const Value& topology) {
  return GnpyReader(topology).read();
}

}  // namespace entcap
