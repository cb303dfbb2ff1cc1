#include "network/node_names.hpp"

#include <fmt/format.h>

#include <cmath>
#include <cstdint>
#include <unordered_set>
#include <utility>

#include "entcap/error.hpp"
#include "network/formats/text.hpp"

namespace entcap {
namespace {

constexpr auto shared_name = static_cast<std::size_t>(-1);

struct Accent {
  std::string_view mark;
  std::string_view letters;
  /// Two bytes for each of `letters`.
  std::string_view accented;
};

constexpr Accent accents[] = {
    {"\u0300", "AEIOUaeiou", "ÀÈÌÒÙàèìòù"},
    {"\u0301", "ACEILNORSUYZaceilnorsuyz", "ÁĆÉÍĹŃÓŔŚÚÝŹáćéíĺńóŕśúýź"},
    {"\u0302", "ACEGHIJOSUWYaceghijosuwy", "ÂĈÊĜĤÎĴÔŜÛŴŶâĉêĝĥîĵôŝûŵŷ"},
    {"\u0303", "AINOUainou", "ÃĨÑÕŨãĩñõũ"},
    {"\u0304", "AEIOUaeiou", "ĀĒĪŌŪāēīōū"},
    {"\u0306", "AEGIOUaegiou", "ĂĔĞĬŎŬăĕğĭŏŭ"},
    {"\u0307", "CEGIZcegz", "ĊĖĠİŻċėġż"},
    {"\u0308", "AEIOUYaeiouy", "ÄËÏÖÜŸäëïöüÿ"},
    {"\u030a", "AUau", "ÅŮåů"},
    {"\u030b", "OUou", "ŐŰőű"},
    {"\u030c", "CDELNRSTZcdelnrstz", "ČĎĚĽŇŘŠŤŽčďěľňřšťž"},
    {"\u0326", "STst", "ȘȚșț"},
    {"\u0327", "CGKLNRSTcgklnrst", "ÇĢĶĻŅŖŞŢçģķļņŗşţ"},
    {"\u0328", "AEIUaeiu", "ĄĘĮŲąęįų"},
};

/// Adds a combining mark at the start of `text` to the letter that ends `key`, if the two have a
/// character of their own.
bool compose(std::string& key, std::string_view text) {
  for (const Accent& accent : accents) {
    if (key.empty() || !text.starts_with(accent.mark)) continue;
    const std::size_t letter = accent.letters.find(key.back());
    if (letter == std::string_view::npos) return false;
    key.replace(key.size() - 1, 1, accent.accented.substr(2 * letter, 2));
    return true;
  }
  return false;
}

/// One spelling for names that look the same: with an accent as part of its Latin letter or, as
/// macOS writes it, after it; and with a plain or a no-break space.
std::string key_of(std::string_view name) {
  std::string key;
  while (!name.empty()) {
    const bool space = name.starts_with("\u00a0");
    const bool joined = (name[0] & 0x80) != 0 && compose(key, name);
    if (!joined) key += space ? ' ' : name[0];
    name.remove_prefix(space || joined ? 2 : 1);
  }
  return key;
}

std::string candidate(const NodeEntry& node) {
  const std::string place =
      node.lon && node.lat ? fmt::format(", lon {}, lat {}", *node.lon, *node.lat) : "";
  return fmt::format("{} (line {}{})", in_quotes(node.id), node.line, place);
}

}  // namespace

std::string as_whole_number(const std::string& id) {
  if (id.find_first_of(".,") == std::string::npos ||
      id.find_first_not_of("0123456789.,+-eE") != std::string::npos || id.ends_with('.')) {
    return id;
  }
  const std::optional<double> number = parse_real(id);
  if (!number || *number != std::floor(*number) || std::abs(*number) >= 0x1p53) return id;
  return std::to_string(static_cast<std::int64_t>(*number));
}

NodeNames::NodeNames(const Description& description) : description_(description) {
  const std::vector<NodeEntry>& nodes = description.nodes;
  for (std::size_t i = 0; i < nodes.size(); ++i) index_.emplace(key_of(nodes[i].id), i);
  // A label that is not an id belongs to several nodes.
  for (const NodeEntry& node : nodes) {
    if (!node.label.empty()) index_.emplace(key_of(node.label), shared_name);
  }
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (nodes[i].file_id.empty()) continue;
    index_.emplace(key_of(nodes[i].file_id), i);
    index_.emplace(key_of("#" + nodes[i].file_id), i);
  }
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    for (const std::string* name : {&nodes[i].id, &nodes[i].file_id}) {
      if (const std::string whole = as_whole_number(*name); whole != *name)
        index_.emplace(whole, i);
    }
  }
}

std::optional<std::size_t> NodeNames::look_up(const std::string& name) const {
  auto found = index_.find(key_of(name));
  if (found == index_.end()) found = index_.find(as_whole_number(name));
  return found == index_.end() ? std::nullopt : std::optional(found->second);
}

bool NodeNames::has(const std::string& name) const {
  return look_up(name).has_value();
}

std::size_t NodeNames::find(const Mention& mention, const std::string& role,
                            const std::string& file) const {
  const std::optional<std::size_t> found = look_up(mention.name);
  if (found && *found != shared_name) return *found;
  const auto bearers = bearers_of(mention.name);
  if (found || bearers.size() != 1) refuse(mention, role, file);
  return bearers.front().first;
}

std::vector<std::pair<std::size_t, std::string>> NodeNames::bearers_of(
    const std::string& name) const {
  const std::string wanted = key_of(name);
  std::vector<std::pair<std::size_t, std::string>> bearers;
  for (std::size_t node = 0; node < description_.nodes.size(); ++node) {
    for (const auto& [key, text] : description_.nodes[node].words) {
      if (!same_word(key_of(text), wanted)) continue;
      bearers.emplace_back(node, key);
      break;
    }
  }
  return bearers;
}

std::optional<std::string> NodeNames::note_on(const std::string& name) const {
  if (has(name)) return std::nullopt;
  const auto bearers = bearers_of(name);
  if (bearers.size() != 1) return std::nullopt;
  return fmt::format("no node is called {}, but it is the {} of node {}, which is taken",
                     in_quotes(name), in_quotes(bearers.front().second),
                     in_quotes(description_.nodes[bearers.front().first].id));
}

void NodeNames::refuse(const Mention& mention, const std::string& role,
                       const std::string& file) const {
  const std::string key = key_of(mention.name);
  std::vector<std::string> sharing;
  std::vector<std::string_view> ids;
  for (const NodeEntry& node : description_.nodes) {
    ids.push_back(node.id);
    if (!node.label.empty() && key_of(node.label) == key) sharing.push_back(candidate(node));
  }
  const bool by_label = !sharing.empty();
  for (const auto& bearer : bearers_of(mention.name)) {
    if (!by_label) sharing.push_back(candidate(description_.nodes[bearer.first]));
  }
  const std::string subject = fmt::format("{} {}", role, in_quotes(mention.name));
  if (!sharing.empty()) {
    throw InputError(file, mention.line,
                     fmt::format("{} is ambiguous: {} nodes have that {}. Pick one by its full "
                                 "name: {}",
                                 subject, sharing.size(), by_label ? "label" : "attribute",
                                 some_of(sharing, sharing.size(), 50)));
  }
  const std::string hint = ids.empty()
                               ? "the network has no nodes"
                               : "did you mean " + in_quotes(nearest(mention.name, ids)) + "?";
  throw InputError(file, mention.line, fmt::format("unknown {}: {}", subject, hint));
}

bool NodesOnMention::has(const std::string& id) const {
  return index_.contains(key_of(id));
}

std::size_t NodesOnMention::declared(const std::string& id, std::size_t line) {
  const auto [entry, is_new] = index_.emplace(key_of(id), description_.nodes.size());
  if (is_new)
    by_number_.emplace(as_whole_number(id), description_.add(NodeEntry{.id = id, .line = line}));
  return entry->second;
}

std::size_t NodesOnMention::node(const std::string& id, std::size_t line) {
  const auto twin = has(id) ? by_number_.end() : by_number_.find(as_whole_number(id));
  if (twin == by_number_.end()) return declared(id, line);
  if (!std::exchange(has_warned_, true)) {
    description_.warn(line,
                      fmt::format("{} and {} are read as one node, and so are any others like them",
                                  in_quotes(description_.nodes[twin->second].id), in_quotes(id)));
  }
  return twin->second;
}

void assign_ids(Description& description) {
  std::unordered_map<std::string, std::size_t> bearers;
  for (const NodeEntry& node : description.nodes) ++bearers[key_of(node.label)];
  std::unordered_set<std::string> made_up;
  const auto claim = [&](const std::string& id) {
    return !bearers.contains(key_of(id)) && made_up.insert(key_of(id)).second;
  };
  for (NodeEntry& node : description.nodes) {
    if (!node.label.empty() && bearers[key_of(node.label)] == 1) {
      node.id = node.label;
    } else if (node.label.empty() && claim(node.file_id)) {
      node.id = node.file_id;
    } else {
      node.id = node.label + "#" + node.file_id;
      while (!claim(node.id)) node.id += '+';
    }
  }
}

}  // namespace entcap
