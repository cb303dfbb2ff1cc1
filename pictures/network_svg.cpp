#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>

#include "entcap/error.hpp"
#include "entcap/pictures.hpp"
#include "pictures/canvas.hpp"
#include "pictures/label_placer.hpp"
#include "pictures/legend.hpp"
#include "pictures/link_label.hpp"
#include "pictures/markup.hpp"
#include "pictures/users.hpp"

namespace entcap::pictures {
namespace {

/// Up to this many links, p and q are written into the picture.
constexpr std::size_t most_links_with_numbers = 24;
/// Paths after these share the last colour.
constexpr std::size_t own_colours = palette.size() - 1;
/// Demands take the colours in turn, and each round of them has its own dashes.
constexpr std::array<std::string_view, 3> stripe_dashes = {"", R"( stroke-dasharray="9 7")",
                                                           R"( stroke-dasharray="0.1 6")"};
constexpr std::size_t stripe_styles = palette.size() * stripe_dashes.size();
constexpr std::string_view ink = "#1a1a1a";
constexpr double repeater_radius = 5.5;
constexpr double terminal_radius = 9;
constexpr double stripe_width = 3.5;
constexpr std::string_view link_style = R"(stroke="#a3a9b0" stroke-width="1.3")";
constexpr std::string_view empty_link_style =
    R"(stroke="#c4c9ce" stroke-width="1.3" stroke-dasharray="4 4")";

/// A link's line: a quadratic curve, which parallel links bend in turn.
struct Curve {
  Position start;
  Position end;
  double bend = 0;

  Position normal() const { return std::polar(1.0, std::arg(end - start)) * Position(0, 1); }
  Position at(double t) const {
    return start + t * (end - start) + 4 * t * (1 - t) * bend * normal();
  }

  std::string path(double offset) const {
    const Position shift = offset * normal();
    const Position a = start + shift;
    const Position b = (start + end) / 2.0 + 2 * bend * normal() + shift;
    const Position c = end + shift;
    return fmt::format("M{:.1f} {:.1f}Q{:.1f} {:.1f} {:.1f} {:.1f}", a.real(), a.imag(), b.real(),
                       b.imag(), c.real(), c.imag());
  }
};

std::string stripe_style(std::size_t style) {
  return fmt::format(R"(stroke="{}" stroke-width="{}" stroke-linecap="round"{})",
                     palette[style % palette.size()], stripe_width,
                     stripe_dashes[style / palette.size()]);
}

std::string line_symbol(std::string_view style) {
  return fmt::format(R"(<path d="M0 0H26" {}/>)", style);
}

std::string terminal_symbol(Position at, bool is_source, std::string_view colour = ink) {
  return fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="14" height="14" rx="2" fill="{}" )"
                     R"(stroke="{}" stroke-width="2.5"/>)",
                     at.real() - 7, at.imag() - 7, is_source ? "#fff" : colour, colour);
}

std::string paths_text(int count) {
  return count == 1 ? "path" : fmt::format("{} paths", count);
}

class Drawing {
 public:
  Drawing(const Network& network, const Layout& layout, const Marks& marks)
      : network_(network),
        marks_(marks),
        users_(users_of(network)),
        by_demand_(network.demands().size() > 1),
        with_numbers_(network.links().size() <= most_links_with_numbers),
        positions_(to_pixels(layout)),
        extent_(Extent::of(positions_)) {
    bend_links();
    draw_links();
    draw_paths();
    for (std::size_t node = 0; node < positions_.size(); ++node) draw_node(node);
    for (const bool terminals : {true, false}) {
      for (std::size_t node = 0; node < positions_.size(); ++node) {
        if (is_terminal(node) == terminals) label_node(node);
      }
    }
    for (std::size_t link = 0; with_numbers_ && link < curves_.size(); ++link) label_link(link);
  }

  std::string svg() const {
    constexpr double margin = 16;
    const double width = std::max(extent_.width() + 2 * margin, 480.0);
    const double height = extent_.height() + 2 * margin;
    const Legend legend = draw_legend(legend_entries(), margin, height, width - 2 * margin);
    // The pale copy under the labels keeps them readable where they cross a line.
    const std::string body = fmt::format(
        "<g transform=\"translate({0:.1f} {1:.1f})\">\n<g fill=\"none\">\n{2}</g>\n{3}"
        "<g text-anchor=\"middle\">\n<g stroke=\"#fff\" stroke-width=\"3\" "
        "stroke-linejoin=\"round\" aria-hidden=\"true\">\n{4}</g>\n{4}</g>\n</g>\n{5}",
        (width - extent_.width()) / 2 - extent_.low.real(), margin - extent_.low.imag(), lines_,
        nodes_, labels_, legend.markup);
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
  double radius(std::size_t node) const {
    return is_terminal(node) ? terminal_radius : repeater_radius;
  }
  bool is_empty(std::size_t link) const {
    return !marks_.snapshot.empty() && marks_.snapshot[link] == 0;
  }

  void bend_links() {
    std::map<std::pair<std::size_t, std::size_t>, std::vector<std::size_t>> parallels;
    const auto& links = network_.links();
    for (std::size_t link = 0; link < links.size(); ++link) {
      parallels[std::minmax(links[link].from, links[link].to)].push_back(link);
    }
    curves_.resize(links.size());
    for (const auto& [ends, group] : parallels) {
      const auto count = static_cast<double>(group.size());
      const double spacing = std::min(20.0, 80 / count);
      double bend = -spacing * (count - 1) / 2;
      for (const std::size_t link : group) {
        curves_[link] = {positions_[ends.first], positions_[ends.second], bend};
        extent_.include(curves_[link].at(0.5));
        bend += spacing;
      }
    }
  }

  void reserve_line(const Curve& curve, double weight) {
    const int steps = std::clamp(static_cast<int>(std::abs(curve.end - curve.start) / 4), 1, 200);
    for (int step = 0; step < steps; ++step)
      placer_.add_ink(curve.at((step + 0.5) / steps), weight);
  }

  void draw_links() {
    for (std::size_t index = 0; index < curves_.size(); ++index) {
      const Link& link = network_.links()[index];
      std::string tip = fmt::format("link {}, {} – {}: p {:.4g}, channels {}", index,
                                    network_.nodes()[link.from].id, network_.nodes()[link.to].id,
                                    link.p, link.channels);
      if (link.fidelity != 1) tip += fmt::format(", fidelity {:.6g}", link.fidelity);
      lines_ += fmt::format("<path d=\"{}\" {}><title>{}</title></path>\n", curves_[index].path(0),
                            is_empty(index) ? empty_link_style : link_style, escape_markup(tip));
      reserve_line(curves_[index], 1);
    }
  }

  /// Paths that share a link lie side by side on it.
  void draw_paths() {
    stripes_.resize(curves_.size());
    for (std::size_t path = 0; path < marks_.routing.paths.size(); ++path) {
      const Path& drawn = marks_.routing.paths[path];
      const std::size_t colour =
          by_demand_ ? drawn.demand % stripe_styles : std::min(path, own_colours);
      for (const std::size_t link : drawn.links) stripes_[link].insert(colour);
    }
    for (std::size_t link = 0; link < curves_.size(); ++link) {
      double offset = -stripe_width * (static_cast<double>(stripes_[link].size()) - 1) / 2;
      for (const std::size_t colour : stripes_[link]) {
        lines_ += fmt::format("<path d=\"{}\" {} pointer-events=\"none\"/>\n",
                              curves_[link].path(offset), stripe_style(colour));
        offset += stripe_width;
      }
      if (!stripes_[link].empty()) reserve_line(curves_[link], 3);
    }
  }

  void draw_node(std::size_t index) {
    const Node& node = network_.nodes()[index];
    const Position at = positions_[index];
    const std::string shape =
        is_terminal(index)
            ? user_symbol(at, users_.at(index))
            : fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{}" fill="#fff" stroke="#444" )"
                          R"(stroke-width="1.5"/>)",
                          at.real(), at.imag(), repeater_radius);
    std::string tip = node.id;
    if (node.q && may_swap(index)) {
      tip += fmt::format(": q {:.4g}", *node.q);
      if (node.swap_quality != 1) tip += fmt::format(", swap quality {:.6g}", node.swap_quality);
    }
    nodes_ += fmt::format("<g><title>{}</title>{}</g>\n",
                          escape_markup(tip + demand_numbers(index)), shape);
    placer_.add_node(at, radius(index) + 1);
  }

  void label_node(std::size_t index) {
    const Node& node = network_.nodes()[index];
    std::string text = shortened(node.id, 28);
    if (with_numbers_ && node.q && may_swap(index)) text += fmt::format(" ({:.3g})", *node.q);
    text += shortened(demand_numbers(index), 20);
    const double width = text_width(text, is_terminal(index) ? 14 : 13) + 2;
    write(text, placer_.place(places_around(positions_[index], radius(index), width, 14)),
          is_terminal(index) ? R"(font-weight="bold")" : "");
  }

  void label_link(std::size_t link) {
    const std::string text = link_label(network_.links()[link]);
    const Curve& curve = curves_[link];
    const double width = text_width(text, 11);
    constexpr double height = 11;
    const Position normal = curve.normal();
    const double clear = (width * std::abs(normal.real()) + height * std::abs(normal.imag()) +
                          stripe_width * static_cast<double>(stripes_[link].size())) /
                             2 +
                         2;
    std::vector<Box> places;
    for (const double t : {0.5, 0.4, 0.6, 0.3, 0.7}) {
      for (const double side : {-1.0, 1.0}) {
        places.push_back({curve.at(t) + side * clear * normal, width, height});
      }
    }
    // A number that lay across another link could be taken for that link's.
    write(text, placer_.place(places, 1), R"(font-size="11" fill="#5c636b")");
  }

  void write(const std::string& text, const std::optional<Box>& box, std::string_view style) {
    if (!box) return;
    labels_ += svg_text(box->centre.real(), box->centre.imag() + 0.33 * box->height, text, style);
    const Position half(box->width / 2, box->height / 2);
    extent_.include(box->centre - half);
    extent_.include(box->centre + half);
  }

  void add_path_entries(std::vector<LegendEntry>& entries) const {
    const auto& paths = marks_.routing.paths;
    for (std::size_t index = 0; index < std::min(paths.size(), own_colours); ++index) {
      const Path& path = paths[index];
      entries.push_back({line_symbol(stripe_style(index)),
                         fmt::format("{} of {} {:.3g}", paths_text(path.count),
                                     path.value() == path.gain ? "gain" : "value", path.value())});
    }
    if (paths.size() > own_colours) {
      entries.push_back({line_symbol(stripe_style(own_colours)), "other paths"});
    }
  }

  void add_demand_entries(std::vector<LegendEntry>& entries) const {
    const std::vector<Demand>& demands = network_.demands();
    std::vector<int> counts(demands.size());
    std::vector<double> values(demands.size());
    for (const Path& path : marks_.routing.paths) {
      counts[path.demand] += path.count;
      values[path.demand] += path.value() * path.count;
    }
    const auto id = [&](std::size_t node) { return shortened(network_.nodes()[node].id, 16); };
    for (std::size_t index = 0; index < std::min(demands.size(), stripe_styles); ++index) {
      std::string text =
          fmt::format("[{}] {} – {}", index, id(demands[index].source), id(demands[index].target));
      if (counts[index] > 0) {
        text += fmt::format(": {} worth {:.3g}", paths_text(counts[index]), values[index]);
      } else if (!marks_.routing.paths.empty()) {
        text += ": no path";
      }
      entries.push_back({line_symbol(stripe_style(index)), text});
    }
    if (demands.size() > stripe_styles) {
      entries.push_back({"", fmt::format("From [{}] on, the colours repeat.", stripe_styles)});
    }
  }

  std::vector<LegendEntry> legend_entries() const {
    std::vector<LegendEntry> entries;
    if (network_.has_terminals()) {
      entries.push_back({terminal_symbol({17, 0}, true), "source"});
      entries.push_back({terminal_symbol({17, 0}, false), "target"});
    }
    if (by_demand_) {
      add_demand_entries(entries);
    } else {
      add_path_entries(entries);
    }
    if (std::count(marks_.snapshot.begin(), marks_.snapshot.end(), 0) > 0) {
      entries.push_back({line_symbol(empty_link_style), "no pair"});
    }
    if (with_numbers_) entries.push_back({"", "Repeaters show (q); links show p ×channels."});
    return entries;
  }

  const Network& network_;
  const Marks& marks_;
  std::map<std::size_t, User> users_;
  /// Whether colours tell demands apart, and not paths.
  bool by_demand_;
  bool with_numbers_;
  std::vector<Position> positions_;
  Extent extent_;
  std::vector<Curve> curves_;
  /// The colours on each link.
  std::vector<std::set<std::size_t>> stripes_;
  LabelPlacer placer_;
  std::string lines_;
  std::string nodes_;
  std::string labels_;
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
  check_fit(in_one_slot(question).network, layout, marks);
  Marks merged{Snapshot(marks.snapshot.size() / ages), marks.routing};
  for (std::size_t count = 0; count < marks.snapshot.size(); ++count) {
    merged.snapshot[count / ages] += marks.snapshot[count];
  }
  for (Path& path : merged.routing.paths) {
    for (std::size_t& link : path.links) link /= ages;
  }
  return network_svg(question.network, layout, merged);
}

}  // namespace entcap::pictures
