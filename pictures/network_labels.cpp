#include "pictures/network_labels.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "pictures/network_style.hpp"

namespace entcap::pictures {

void NetworkLabels::add_line(const Curve& curve, double weight) {
  const int steps = std::clamp(static_cast<int>(std::abs(curve.end - curve.start) / 4), 1, 200);
  for (int step = 0; step < steps; ++step) placer_.add_ink(curve.at((step + 0.5) / steps), weight);
}

/// Whether no other node is as near to the label, by its edge or by its centre.
bool NetworkLabels::belongs_to(const Box& box, const DrawnNode& node) const {
  constexpr double plainly = 3;
  const double by_edge = std::abs(box.nearest_to(node.at) - node.at);
  const double by_centre = std::abs(box.centre - node.at);
  bool nearest = true;
  nodes_.around(box.centre, box.width + by_centre, [&](std::size_t other, Position at) {
    nearest =
        nearest && (other == node.index || (std::abs(box.nearest_to(at) - at) > by_edge + plainly &&
                                            std::abs(box.centre - at) > by_centre));
  });
  return nearest;
}

/// Whether a leader would cross no other node and no label.
bool NetworkLabels::is_way_free(const DrawnNode& from, Position to) const {
  bool clear = true;
  for (int step = 1; step <= 12; ++step) {
    const Position at = from.at + (to - from.at) * (step / 12.0);
    nodes_.around(at, repeater_radius_ + 4,
                  [&](std::size_t other, Position) { clear = clear && other == from.index; });
    clear = clear && (std::abs(at - from.at) < 1.5 * (from.radius + 1) || placer_.is_free(at));
  }
  return clear;
}

std::optional<Box> NetworkLabels::place_with_leader(const DrawnNode& node, double width) {
  std::vector<Box> places;
  for (const double farther : {10.0, 22.0, 36.0, 52.0}) {
    for (const Box& box : places_around(node.at, node.radius + farther, width, 14)) {
      if (is_way_free(node, box.nearest_to(node.at))) places.push_back(box);
    }
  }
  std::optional<Box> box = placer_.place(places);
  // The end users must be named even in a dense lattice, where any label covers a node.
  if (!box && node.is_user && !places.empty()) {
    box = places.front();
    placer_.add_label(*box);
    leaders_ += fmt::format(
        R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="18" rx="3" fill="#fff" stroke="#444" stroke-width="0.8"/>)",
        box->centre.real() - width / 2 - 1, box->centre.imag() - 9, width + 2);
  }
  if (!box) return box;
  const Position tip = box->nearest_to(node.at);
  const Curve leader{node.at + std::polar(node.radius, std::arg(tip - node.at)), tip};
  leaders_ += fmt::format(
      "<path class=\"leader\" d=\"{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"0.9\"/>\n",
      leader.path(0), ink);
  add_line(leader, 20);
  return box;
}

void NetworkLabels::label_node(const DrawnNode& node, const std::string& text) {
  const double width = text_width(text, node.is_user ? 14 : 13) + 2;
  std::vector<Box> places = places_around(node.at, node.radius, width, 14);
  std::erase_if(places, [&](const Box& box) { return !belongs_to(box, node); });
  const std::optional<Box> beside = placer_.place(places);
  write(text, beside ? beside : place_with_leader(node, width),
        node.is_user ? R"(font-weight="bold")" : "");
}

void NetworkLabels::label_link(const Curve& curve, double line_width, const std::string& text) {
  const double width = text_width(text, 11);
  constexpr double height = 11;
  const Position normal = curve.normal();
  const double clear =
      (width * std::abs(normal.real()) + height * std::abs(normal.imag()) + line_width) / 2 + 2;
  std::vector<Box> places;
  for (const double t : {0.5, 0.4, 0.6, 0.3, 0.7}) {
    for (const double side : {-1.0, 1.0}) {
      places.push_back({curve.at(t) + side * clear * normal, width, height});
    }
  }
  // A number that lay across another link could be taken for that link's.
  write(text, placer_.place(places, 1), R"(font-size="11" fill="#5c636b")");
}

void NetworkLabels::write(const std::string& text, const std::optional<Box>& box,
                          std::string_view style) {
  if (!box) return;
  texts_ += svg_text(box->centre.real(), box->centre.imag() + 0.33 * box->height, text, style);
  const Position half(box->width / 2, box->height / 2);
  extent_.include(box->centre - half);
  extent_.include(box->centre + half);
}

std::string NetworkLabels::markup() const {
  // The pale copy under the labels keeps them readable where they cross a line.
  return fmt::format(
      "{0}<g text-anchor=\"middle\">\n<g stroke=\"#fff\" stroke-width=\"3\" "
      "stroke-linejoin=\"round\" aria-hidden=\"true\">\n{1}</g>\n{1}</g>\n",
      leaders_, texts_);
}

}  // namespace entcap::pictures
