#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "entcap/error.hpp"
#include "pictures/colour_scale.hpp"
#include "pictures/markup.hpp"

namespace entcap::pictures {
namespace {

using Matrix = std::vector<std::vector<double>>;
using Order = std::vector<std::size_t>;

constexpr std::size_t longest_name = 22;
constexpr std::string_view no_value_colour = "#c9c9c9";

/// Joins two rows of names at the ends that are most alike.
void join(Order& first, Order& second, const Matrix& likeness) {
  const auto best_for = [&](std::size_t end) {
    return std::max(likeness[end][second.front()], likeness[end][second.back()]);
  };
  if (best_for(first.front()) > best_for(first.back())) std::ranges::reverse(first);
  if (likeness[first.back()][second.back()] > likeness[first.back()][second.front()])
    std::ranges::reverse(second);
  first.insert(first.end(), second.begin(), second.end());
  second.clear();
}

/// Average-linkage clustering: the two clusters that are most alike become neighbours.
Order clustered(const Matrix& likeness) {
  const std::size_t count = likeness.size();
  std::vector<Order> clusters(count);
  for (std::size_t i = 0; i < count; ++i) clusters[i] = {i};
  Matrix between = likeness;
  for (std::size_t left = count; left > 1; --left) {
    std::optional<std::pair<std::size_t, std::size_t>> best;
    for (std::size_t a = 0; a < count; ++a) {
      for (std::size_t b = a + 1; b < count && !clusters[a].empty(); ++b) {
        if (!clusters[b].empty() && (!best || between[a][b] > between[best->first][best->second]))
          best = {a, b};
      }
    }
    const auto [a, b] = best.value_or(std::pair(0, 0));
    const double share = static_cast<double>(clusters[b].size()) /
                         static_cast<double>(clusters[a].size() + clusters[b].size());
    for (std::size_t other = 0; other < count; ++other)
      between[a][other] = between[other][a] =
          std::lerp(between[a][other], between[b][other], share);
    join(clusters[a], clusters[b], likeness);
  }
  return count > 0 ? clusters.front() : Order();
}

using Maps = std::vector<const HeatMap*>;

ColourScale scale_of(const Maps& maps) {
  std::vector<double> values;
  for (const HeatMap* map : maps) {
    if (map->values.size() != map->names.size())
      throw InputError("a heat map needs a row for each name");
    for (const auto& row : map->values) {
      if (row.size() != map->names.size())
        throw InputError("a heat map needs a column for each name");
      for (const std::optional<double>& value : row) {
        if (value) values.push_back(*value);
      }
    }
  }
  return {Hue::cool, maps.front()->scale.scale, values};
}

Order order_of(const Maps& maps, const ColourScale& scale) {
  const std::size_t count = maps.front()->names.size();
  Matrix likeness(count, std::vector<double>(count));
  for (const HeatMap* map : maps) {
    for (std::size_t a = 0; a < count; ++a) {
      for (std::size_t b = 0; b < count; ++b)
        likeness[a][b] += scale.share(map->values[a][b].value_or(0));
    }
  }
  return clustered(likeness);
}

std::string draw_map(const HeatMap& map, const ColourScale& scale, const Order& order) {
  const std::size_t count = map.names.size();
  const double cell = std::floor(std::clamp(480 / static_cast<double>(count), 13.0, 44.0));
  const double font = std::min(13.0, cell - 2);
  double margin = 0;
  for (const std::string& name : map.names)
    margin = std::max(margin, text_width(shortened(name, longest_name), font));
  const double left = margin + 18;
  const double top = map.title.empty() ? 14 : 38;
  const double side = cell * static_cast<double>(count);
  std::string cells;
  std::string labels;
  bool any_zero = false;
  for (std::size_t row = 0; row < count; ++row) {
    const double offset = cell * static_cast<double>(row);
    const std::string name = shortened(map.names[order[row]], longest_name);
    const double middle = offset + cell / 2 + font / 3;
    labels += svg_text(left - 5, top + middle, name) +
              svg_text(-top - side - 5, left + middle, name, R"svg(transform="rotate(-90)")svg");
    for (std::size_t column = 0; column < count; ++column) {
      const std::optional<double>& value = map.values[order[row]][order[column]];
      if (!value) continue;
      any_zero = any_zero || !scale.admits(*value);
      cells += fmt::format(
          R"(<rect x="{:.0f}" y="{:.0f}" width="{}" height="{}" fill="{}"><title>{}</title></rect>)"
          "\n",
          std::floor(left) + cell * static_cast<double>(column), top + offset, cell, cell,
          scale.admits(*value) ? scale.colour(*value) : std::string(no_value_colour),
          escape_markup(fmt::format("{} – {}: {:.4g}", map.names[order[row]],
                                    map.names[order[column]], *value)));
    }
  }
  const double across = std::max(side, 380.0);
  const double bar_top = top + side + margin + 12;
  std::string body = fmt::format(
      "<g shape-rendering=\"crispEdges\">\n{}</g>\n<g text-anchor=\"end\" "
      "font-size=\"{}\">\n{}</g>\n",
      cells, font, labels);
  body += scale.bar(left, bar_top, std::min(across, 460.0),
                    map.scale.label + (any_zero ? "; grey is 0" : ""));
  if (!map.title.empty()) {
    body += svg_text(left + across / 2, 22,
                     shortened(map.title, static_cast<std::size_t>(across / 7.4)),
                     R"(text-anchor="middle" font-size="14" font-weight="bold")");
  }
  return svg_document(left + across + 28, bar_top + ColourScale::bar_height + 8, map.scale.label,
                      body);
}

}  // namespace

std::string heat_map_svg(const HeatMap& map) {
  return heat_map_svgs({map}).front();
}

std::vector<std::string> heat_map_svgs(const std::vector<HeatMap>& maps) {
  std::vector<std::string> pictures;
  for (const HeatMap& map : maps) {
    Maps alike;
    for (const HeatMap& other : maps) {
      if (other.names == map.names && other.scale.label == map.scale.label) alike.push_back(&other);
    }
    const ColourScale scale = scale_of(alike);
    pictures.push_back(draw_map(map, scale, order_of(alike, scale)));
  }
  return pictures;
}

}  // namespace entcap::pictures
