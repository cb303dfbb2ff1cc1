#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "entcap/error.hpp"
#include "network/hardware_words.hpp"
#include "pictures/canvas.hpp"
#include "pictures/colour_scale.hpp"
#include "pictures/curve.hpp"
#include "pictures/focus.hpp"
#include "pictures/link_label.hpp"
#include "pictures/network_labels.hpp"
#include "pictures/network_style.hpp"
#include "pictures/users.hpp"

namespace entcap::pictures {
namespace {

/// Up to this many links, p and q are written into the picture.
constexpr std::size_t most_links_with_numbers = 24;
/// The width of the link with the highest shade.
constexpr double widest_shade = 6;

struct Sizes {
  /// Between the centres of two nodes.
  double least_distance;
  double repeater_radius;
};

Sizes sizes_for(const std::vector<bool>& shown, bool shaded) {
  const bool large =
      static_cast<std::size_t>(std::ranges::count(shown, true)) > most_labelled_nodes;
  return large ? Sizes{shaded ? 22.0 : 18.0, shaded ? 4.5 : 2.8} : Sizes{38, shaded ? 7.5 : 5.5};
}

/// A node that is not shown stays at 0.
std::vector<Position> pixels_of(const Layout& layout, const std::vector<bool>& shown,
                                const Sizes& sizes) {
  std::vector<Position> kept;
  for (std::size_t node = 0; node < layout.size(); ++node) {
    if (shown[node]) kept.push_back(layout[node]);
  }
  kept = to_pixels(kept, sizes.least_distance);
  std::vector<Position> positions(layout.size());
  for (std::size_t node = 0, next = 0; node < layout.size(); ++node) {
    if (shown[node]) positions[node] = kept[next++];
  }
  return positions;
}

class Drawing {
 public:
  Drawing(const Network& network, const Layout& layout, const Marks& marks)
      : network_(network),
        marks_(marks),
        users_(users_of(network)),
        by_demand_(network.demands().size() > 1),
        with_numbers_(network.links().size() <= most_links_with_numbers),
        shown_(shown_nodes(network, layout, marks)),
        sizes_(sizes_for(shown_, !marks.nodes.values.empty())),
        positions_(pixels_of(layout, shown_, sizes_)),
        link_scale_(Hue::warm, Scale::linear, marks.links.values),
        node_scale_(Hue::cool, Scale::linear, marks.nodes.values) {
    std::vector<Position> drawn;
    for (std::size_t node = 0; node < positions_.size(); ++node) {
      if (!shown_[node]) continue;
      index_.add(node, drawn.emplace_back(positions_[node]));
      draw_node(node);
    }
    extent_ = Extent::of(drawn);
    choose_stripes();
    bend_links();
    draw_links();
    draw_paths();
    for (const std::size_t node : labelled_nodes(network, marks, shown_)) label_node(node);
    for (std::size_t link = 0; with_numbers_ && link < curves_.size(); ++link) {
      if (is_shown(link)) label_link(link);
    }
  }

  std::string svg() const {
    constexpr double margin = 16;
    const double width = std::max(extent_.width() + 2 * margin, 520.0);
    const double height = extent_.height() + 2 * margin;
    Legend legend = draw_legend(legend_entries(), margin, height, width - 2 * margin);
    add_colour_bars(legend, margin + 8, height, width - 2 * margin - 16);
    const std::string body = fmt::format(
        "<g transform=\"translate({:.1f} {:.1f})\">\n<g fill=\"none\">\n{}</g>\n{}{}</g>\n{}",
        (width - extent_.width()) / 2 - extent_.low.real(), margin - extent_.low.imag(), lines_,
        nodes_, labels_.markup(), legend.markup);
    return svg_document(width, height + legend.height + 8,
                        network_.name().empty() ? "network" : network_.name(), body);
  }

 private:
  bool is_terminal(std::size_t node) const { return users_.contains(node); }
  /// Among several demands, a user can swap for the others.
  bool may_swap(std::size_t node) const { return by_demand_ || !is_terminal(node); }
  /// Such as " [1, 3]", for a user among several demands.
  std::string demand_numbers(std::size_t node) const {
    if (!by_demand_ || !is_terminal(node)) return "";
    return fmt::format(" [{}]", fmt::join(users_.at(node).demands, ", "));
  }
  /// A user of several demands has the colour of none.
  std::string user_symbol(Position at, const User& user) const {
    const bool coloured = by_demand_ && user.demands.size() == 1;
    return terminal_symbol(at, user.is_source,
                           coloured ? palette[user.demands.front() % palette.size()] : ink);
  }
  DrawnNode drawn_node(std::size_t node) const {
    return {node, positions_[node], is_terminal(node) ? terminal_radius : sizes_.repeater_radius,
            is_terminal(node)};
  }
  bool is_empty(std::size_t link) const {
    return !marks_.snapshot.empty() && marks_.snapshot[link] == 0;
  }

  bool is_shown(std::size_t link) const {
    return shown_[network_.links()[link].from] && shown_[network_.links()[link].to];
  }
  double shade_width(std::size_t link) const {
    return 1.3 + (widest_shade - 1.3) * link_scale_.share(marks_.links.values[link]);
  }

  void choose_stripes() {
    stripes_.resize(network_.links().size());
    for (std::size_t path = 0; path < marks_.routing.paths.size(); ++path) {
      const Path& drawn = marks_.routing.paths[path];
      const std::size_t colour =
          by_demand_ ? drawn.demand % stripe_styles : std::min(path, own_colours);
      for (const std::size_t link : drawn.links) stripes_[link].insert(colour);
    }
  }

  /// Stripes get thinner where many share a link, so that the bundle can pass between two nodes.
  double stripe_step(std::size_t link) const {
    const double room = sizes_.least_distance - 2 * sizes_.repeater_radius - 6;
    return std::min(stripe_width, room / std::max(1.0, static_cast<double>(stripes_[link].size())));
  }

  double clearance(std::size_t link) const {
    const double width = marks_.links.values.empty()
                             ? stripe_step(link) * static_cast<double>(stripes_[link].size())
                             : shade_width(link);
    return std::min(sizes_.repeater_radius + 6 + width / 2, sizes_.least_distance / 2 - 0.5);
  }

  void bend_links() {
    std::map<std::pair<std::size_t, std::size_t>, std::vector<std::size_t>> parallels;
    const auto& links = network_.links();
    for (std::size_t link = 0; link < links.size(); ++link) {
      if (is_shown(link)) parallels[std::minmax(links[link].from, links[link].to)].push_back(link);
    }
    curves_.resize(links.size());
    for (const auto& [ends, group] : parallels) {
      const auto count = static_cast<double>(group.size());
      const double spacing = std::min(20.0, 80 / count);
      double bend = -spacing * (count - 1) / 2;
      for (const std::size_t link : group) {
        curves_[link] = {positions_[ends.first], positions_[ends.second], bend};
        curves_[link].avoid(index_, clearance(link));
        for (const double t : {0.25, 0.5, 0.75}) extent_.include(curves_[link].at(t));
        bend += spacing;
      }
    }
  }

  std::string style_of_link(std::size_t link) const {
    if (marks_.links.values.empty())
      return std::string(is_empty(link) ? empty_link_style : link_style);
    return fmt::format(R"(stroke="{}" stroke-width="{:.1f}")",
                       link_scale_.colour(marks_.links.values[link]), shade_width(link));
  }

  static std::string shade_tip(const Shading& shading, std::size_t index) {
    return shading.values.empty() ? ""
                                  : fmt::format("; {} {:.4g}", shading.name, shading.values[index]);
  }

  /// The highest shades come last, and so lie on top.
  void draw_links() {
    std::vector<std::size_t> order;
    for (std::size_t index = 0; index < curves_.size(); ++index) {
      if (is_shown(index)) order.push_back(index);
    }
    if (!marks_.links.values.empty())
      std::ranges::stable_sort(order, {}, [&](std::size_t i) { return marks_.links.values[i]; });
    for (const std::size_t index : order) {
      const Link& link = network_.links()[index];
      std::string tip = fmt::format("link {}, {} – {}: p {:.4g}, channels {}", index,
                                    network_.nodes()[link.from].id, network_.nodes()[link.to].id,
                                    link.p, link.channels);
      if (link.fidelity != 1) tip += fmt::format(", fidelity {:.6g}", link.fidelity);
      if (const std::string hardware = hardware_in_words({&link, 1}); !hardware.empty())
        tip += ", " + hardware;
      lines_ +=
          fmt::format("<path d=\"{}\" {}><title>{}</title></path>\n", curves_[index].path(0),
                      style_of_link(index), escape_markup(tip + shade_tip(marks_.links, index)));
      labels_.add_line(curves_[index], marks_.links.values.empty() ? 1 : shade_width(index) / 1.3);
    }
  }

  /// Paths that share a link lie side by side on it.
  void draw_paths() {
    for (std::size_t link = 0; link < curves_.size(); ++link) {
      const double step = stripe_step(link);
      double offset = -step * (static_cast<double>(stripes_[link].size()) - 1) / 2;
      for (const std::size_t colour : stripes_[link]) {
        lines_ += fmt::format("<path d=\"{}\" {} pointer-events=\"none\"/>\n",
                              curves_[link].path(offset), stripe_style(colour, step));
        offset += step;
      }
      if (!stripes_[link].empty()) labels_.add_line(curves_[link], 3);
    }
  }

  void draw_node(std::size_t index) {
    const Node& node = network_.nodes()[index];
    const Position at = positions_[index];
    const bool shaded = !marks_.nodes.values.empty();
    const bool small = sizes_.repeater_radius < 5;
    const std::string shape =
        is_terminal(index)
            ? user_symbol(at, users_.at(index))
            : fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{}" fill="{}" stroke="{}" )"
                          R"(stroke-width="{}"/>)",
                          at.real(), at.imag(), sizes_.repeater_radius,
                          shaded ? node_scale_.colour(marks_.nodes.values[index]) : "#fff",
                          small ? "#777" : "#444", small || shaded ? 0.9 : 1.5);
    std::string tip = node.id;
    if (node.q && may_swap(index)) {
      tip += fmt::format(": q {:.4g}", *node.q);
      if (node.swap_quality != 1) tip += fmt::format(", swap quality {:.6g}", node.swap_quality);
      tip += shade_tip(marks_.nodes, index);
    }
    nodes_ += fmt::format("<g><title>{}</title>{}</g>\n",
                          escape_markup(tip + demand_numbers(index)), shape);
    labels_.add_node(drawn_node(index));
  }

  void label_node(std::size_t index) {
    const Node& node = network_.nodes()[index];
    std::string text = shortened(node.id, 28);
    if (with_numbers_ && node.q && may_swap(index)) {
      text += marks_.label_noise ? fmt::format(" ({:.6g})", node.swap_quality)
                                 : fmt::format(" ({:.3g})", *node.q);
    }
    labels_.label_node(drawn_node(index), text + shortened(demand_numbers(index), 20));
  }

  void label_link(std::size_t link) {
    const Link& drawn = network_.links()[link];
    labels_.label_link(
        curves_[link], stripe_width * static_cast<double>(stripes_[link].size()),
        marks_.label_noise ? fmt::format("{:.6g}", drawn.fidelity) : link_label(drawn));
  }

  std::vector<LegendEntry> legend_entries() const {
    std::vector<LegendEntry> entries = legend_of(network_, marks_);
    if (with_numbers_) {
      entries.push_back({"", marks_.label_noise
                                 ? "Repeaters show (swap quality); links show fidelity."
                                 : "Repeaters show (q); links show p ×channels."});
    }
    if (const auto count = std::ranges::count(shown_, true); count < std::ssize(shown_))
      entries.push_back({"", fmt::format("Cropped to {} of {} nodes.", count, shown_.size())});
    return entries;
  }

  void add_colour_bars(Legend& legend, double x, double y, double width) const {
    constexpr double gap = 44;
    const double each = std::min(340.0, (width - gap) / 2);
    const double top = y + legend.height + 4;
    if (!marks_.links.values.empty())
      legend.markup += link_scale_.bar(x, top, each, "links: " + marks_.links.name);
    if (!marks_.nodes.values.empty())
      legend.markup +=
          node_scale_.bar(x + each + gap, top, each, "repeaters: " + marks_.nodes.name);
    if (!marks_.links.values.empty() || !marks_.nodes.values.empty())
      legend.height += ColourScale::bar_height;
  }

  const Network& network_;
  const Marks& marks_;
  std::map<std::size_t, User> users_;
  /// Whether colours tell demands apart, and not paths.
  bool by_demand_;
  bool with_numbers_;
  std::vector<bool> shown_;
  Sizes sizes_;
  std::vector<Position> positions_;
  ColourScale link_scale_;
  ColourScale node_scale_;
  NodeIndex index_;
  Extent extent_;
  std::vector<Curve> curves_;
  /// The colours on each link.
  std::vector<std::set<std::size_t>> stripes_;
  NetworkLabels labels_{index_, sizes_.repeater_radius, extent_};
  std::string lines_;
  std::string nodes_;
};

void check_fit(const Network& network, const Layout& layout, const Marks& marks) {
  const std::size_t nodes = network.nodes().size();
  const std::size_t links = network.links().size();
  if (layout.size() != nodes) {
    throw InputError(fmt::format("the layout has {} positions for {} nodes", layout.size(), nodes));
  }
  for (const Position& position : layout) {
    if (!std::isfinite(position.real()) || !std::isfinite(position.imag())) {
      throw InputError("the layout has a position that is not finite");
    }
  }
  if (!marks.snapshot.empty() && marks.snapshot.size() != links) {
    throw InputError(
        fmt::format("the snapshot has {} entries for {} links", marks.snapshot.size(), links));
  }
  if ((!marks.links.values.empty() && marks.links.values.size() != links) ||
      (!marks.nodes.values.empty() && marks.nodes.values.size() != nodes)) {
    throw InputError("a shading must have a value for each link, or for each node");
  }
  for (const Path& path : marks.routing.paths) {
    bool fits = !path.links.empty() && path.nodes.size() == path.links.size() + 1 &&
                path.demand < std::max<std::size_t>(1, network.demands().size());
    for (const std::size_t node : path.nodes) fits = fits && node < nodes;
    for (const std::size_t link : path.links) fits = fits && link < links;
    if (!fits) throw InputError("the routing has a path that is not in this network");
  }
}

}  // namespace

std::string network_svg(const Network& network, const Layout& layout, const Marks& marks) {
  check_fit(network, layout, marks);
  return Drawing(network, layout, marks).svg();
}

std::string routing_svg(const Question& question, const Layout& layout, const Marks& marks) {
  const auto ages = static_cast<std::size_t>(ages_of(question));
  if (ages == 1) return network_svg(question.network, layout, marks);
  check_fit(in_one_slot(question).network, layout, {marks.snapshot, marks.routing});
  Marks merged = marks;
  merged.snapshot.assign(marks.snapshot.size() / ages, 0);
  for (std::size_t count = 0; count < marks.snapshot.size(); ++count) {
    merged.snapshot[count / ages] += marks.snapshot[count];
  }
  for (Path& path : merged.routing.paths) {
    for (std::size_t& link : path.links) link /= ages;
  }
  return network_svg(question.network, layout, merged);
}

}  // namespace entcap::pictures
