// Writing entcap's own network file.
#include <fmt/format.h>

#include <algorithm>

#include "network/description.hpp"
#include "network/formats/text.hpp"
#include "network/setting_table.hpp"

namespace entcap {
namespace {

/// Whether every YAML reader, not only ours, takes `text` unquoted as it stands.
bool is_plain(const std::string& text) {
  constexpr std::string_view reserved[] = {"null", "true", "false", "yes", "no",
                                           "on",   "off",  "y",     "n"};
  const std::string lower = lower_case(text);
  if (lower.find_first_not_of("0123456789") == std::string::npos) {
    return text == "0" || text[0] != '0';
  }
  return lower[0] >= 'a' && lower[0] <= 'z' && lower.back() != ' ' &&
         lower.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_-. ") == std::string::npos &&
         std::find(std::begin(reserved), std::end(reserved), lower) == std::end(reserved);
}

std::string scalar(const std::string& text) {
  if (is_plain(text)) return text;
  // Characters that a reader would drop or take for a line's end, and brackets, which
  // parse_yaml() counts wherever they stand.
  constexpr std::pair<std::string_view, std::string_view> escapes[] = {
      {"\"", "\\\""},        {"\\", "\\\\"},        {"[", "\\x5b"},        {"{", "\\x7b"},
      {"\xC2\x85", "\\x85"}, {"\u2028", "\\u2028"}, {"\u2029", "\\u2029"}, {"\uFEFF", "\\uFEFF"}};
  std::string quoted = "\"";
  for (std::string_view rest = text; !rest.empty();) {
    const auto* escape =
        std::find_if(std::begin(escapes), std::end(escapes),
                     [&](const auto& pair) { return rest.starts_with(pair.first); });
    const auto code = static_cast<unsigned char>(rest[0]);
    if (escape != std::end(escapes)) {
      quoted += escape->second;
    } else if (code < 0x20 || code == 0x7F) {
      quoted += fmt::format("\\x{:02x}", code);
    } else {
      quoted += rest[0];
    }
    rest.remove_prefix(escape != std::end(escapes) ? escape->first.size() : 1);
  }
  return quoted + '"';
}

/// ", key: value" at round-trip precision. YAML 1.1 takes 1e-05 for text, but not 1.0e-05.
std::string field(std::string_view key, const std::optional<double>& value) {
  if (!value) return "";
  std::string digits = fmt::format("{}", *value);
  if (digits.find('e') < digits.find('.')) digits.insert(digits.find('e'), ".0");
  return fmt::format(", {}: {}", key, digits);
}

/// The keys of a node, a link or a demand that are not as usual, and with `all_noise` those of
/// noise too. A link's p is left to the caller.
template <class Item>
std::string fields_of(const Item& item, bool all_noise = false) {
  std::string text;
  for (const Setting* key : keys_of<Item>()) {
    const SettingValue value = key->get(item);
    const bool is_wanted = value != key->get(Item{}) || (all_noise && key->traits.is_noise);
    if (!is_wanted || key->name == "p") continue;
    text += field(key->key(), setting_number(value));
  }
  return text;
}

std::string end_users(const Network& network) {
  if (!network.has_terminals()) return "";
  const auto id = [&](std::size_t node) { return scalar(network.nodes()[node].id); };
  if (network.demands() == std::vector<Demand>{{network.source(), network.target()}}) {
    return fmt::format("source: {}\ntarget: {}\n", id(network.source()), id(network.target()));
  }
  std::string text = "demands:\n";
  for (const Demand& demand : network.demands()) {
    text += fmt::format("  - {{source: {}, target: {}{}}}\n", id(demand.source), id(demand.target),
                        fields_of(demand));
  }
  return text;
}

/// The lengths are written as scaled, so the scale is not.
std::string fiber_line(const Fiber& fiber) {
  std::string fields = field("attenuation_db_per_km", fiber.attenuation_db_per_km) +
                       field("efficiency", fiber.efficiency);
  if (fiber.heralding != Heralding::direct)
    fields += fmt::format(", heralding: {}", name_of(fiber.heralding));
  if (fiber.heralding == Heralding::single_click)
    fields += field("bright_state", fiber.bright_state);
  return fmt::format("fiber: {{{}}}\n", fields.substr(2));
}

/// A file has one heralding for all links. Unless that gives each of them back, it states none.
Fiber fiber_with_heralding_of(const std::vector<Link>& links) {
  if (links.empty()) return {};
  const Fiber fiber{.heralding = links[0].heralding, .bright_state = links[0].bright_state};
  const auto comes_back = [&](const Link& link) {
    Link read = unheralded(link);
    if (read.fidelity > 1) return false;
    fiber.herald(read);
    return read == link && link.heralding == fiber.heralding &&
           link.bright_state == fiber.bright_state;
  };
  const bool is_complete =
      fiber.bright_state.has_value() == (fiber.heralding == Heralding::single_click);
  return is_complete && std::ranges::all_of(links, comes_back) ? fiber : Fiber();
}

/// `losses` has an item for each link: its loss, if its p follows from that.
std::string yaml_of(const Network& network, const Fiber& fiber,
                    const std::vector<std::optional<double>>& losses) {
  const auto id = [&](std::size_t node) { return scalar(network.nodes()[node].id); };
  const auto from_length = [&](const Link& link) {
    return link.length_km && fiber.p(*link.length_km) == link.p && !fiber.measured_loss(link);
  };
  // A reader applies the noise of the heralding anew.
  std::vector<Link> links = network.links();
  if (fiber.heralding != Heralding::direct)
    std::ranges::transform(links, links.begin(), unheralded);
  std::string text = "version: 1\n";
  if (!network.name().empty()) text += fmt::format("name: {}\n", scalar(network.name()));
  text += end_users(network);
  // Stating the fidelity of every link, or of none, keeps a perfect one from looking forgotten.
  const bool has_fidelities =
      std::ranges::any_of(links, [](const Link& link) { return link.fidelity != 1; });
  if (fiber.heralding != Heralding::direct || std::ranges::any_of(links, from_length) ||
      std::ranges::any_of(
          links, [&](const Link& link) { return fiber.measured_loss(link).has_value(); }) ||
      std::ranges::any_of(losses, [](const auto& loss) { return loss.has_value(); })) {
    text += fiber_line(fiber);
  }
  text += network.nodes().empty() ? "nodes: []\n" : "nodes:\n";
  for (const Node& node : network.nodes()) {
    const std::string place =
        node.lon && node.lat ? field("lon", node.lon) + field("lat", node.lat) : "";
    text += fmt::format("  - {{id: {}{}{}}}\n", scalar(node.id), fields_of(node), place);
  }
  text += network.links().empty() ? "links: []\n" : "links:\n";
  for (std::size_t i = 0; i < network.links().size(); ++i) {
    const Link& link = links[i];
    text += fmt::format("  - {{from: {}, to: {}{}{}{}{}}}\n", id(link.from), id(link.to),
                        losses[i] || from_length(link) ? "" : field("p", link.p),
                        field("length_km", link.length_km),
                        field("loss_db", losses[i] ? losses[i] : fiber.measured_loss(link)),
                        fields_of(link, has_fidelities));
  }
  return text;
}

}  // namespace

std::string network_yaml(const Network& network, const Description& description,
                         const ReadOptions& options) {
  std::vector<std::optional<double>> losses;
  for (const LinkEntry& link : as_built(description, options).links) {
    if (link.from != link.to) losses.push_back(options.p || link.p ? std::nullopt : link.loss_db);
  }
  return yaml_of(network, fiber_of(description, options), losses);
}

std::string network_yaml(const Network& network) {
  const Fiber fiber = fiber_with_heralding_of(network.links());
  std::vector<std::optional<double>> losses;
  for (const Link& link : network.links()) {
    const bool gives_p = link.loss_db && fiber.p_at_loss(*link.loss_db) == link.p;
    losses.push_back(gives_p ? link.loss_db : std::nullopt);
  }
  return yaml_of(network, fiber, losses);
}

}  // namespace entcap
