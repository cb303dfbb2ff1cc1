#include "network/description.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "entcap/error.hpp"
#include "network/formats/limits.hpp"
#include "network/setting_table.hpp"

namespace entcap {

double great_circle_km(const Node& a, const Node& b) {
  constexpr double earth_radius_km = 6371.0088;
  const auto radians = [](const std::optional<double>& degrees) {
    return degrees.value_or(0) * std::numbers::pi / 180;
  };
  const auto haversine = [](double angle) { return std::pow(std::sin(angle / 2), 2); };
  const double share = haversine(radians(a.lat) - radians(b.lat)) +
                       std::cos(radians(a.lat)) * std::cos(radians(b.lat)) *
                           haversine(radians(a.lon) - radians(b.lon));
  return 2 * earth_radius_km * std::asin(std::sqrt(std::clamp(share, 0.0, 1.0)));
}

std::vector<const Setting*> defaulted_keys() {
  std::vector<const Setting*> keys;
  for (const Setting& setting : network_settings()) {
    if (setting.is_in<Link>() || setting.is_in<Node>()) keys.push_back(&setting);
  }
  return keys;
}

std::size_t Description::add(NodeEntry node) {
  if (nodes.size() == limits::nodes) {
    fail(node.line, fmt::format("the network is over the limit of {} nodes", limits::nodes));
  }
  nodes.push_back(std::move(node));
  return nodes.size() - 1;
}

void Description::add(const LinkEntry& link) {
  if (links.size() == limits::links) {
    fail(link.line, fmt::format("the network is over the limit of {} links", limits::links));
  }
  links.push_back(link);
}

void Description::fail(std::size_t line, const std::string& cause) const {
  throw InputError(file, line, cause);
}

std::string Description::located(std::size_t line, const std::string& text) const {
  return InputError(file, line, text).what();
}

}  // namespace entcap
