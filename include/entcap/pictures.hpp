// A network as a picture. Ids and names appear as typed, and never act as markup.
//
//   const entcap::pictures::Layout layout = entcap::pictures::lay_out(network);
//   const std::string svg = entcap::pictures::network_svg(network, layout, {snapshot, routing});
#pragma once

#include <complex>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "entcap/network.hpp"
#include "entcap/routing.hpp"

namespace entcap::pictures {

/// x to the right as the real part, y downward as the imaginary part.
using Position = std::complex<double>;

/// A position for each node, at any scale.
using Layout = std::vector<Position>;

/// From the nodes' coordinates when most have them; else from their names, if those give a
/// lattice's rows and columns; else by Graphviz, which gets `seconds`; else, with a warning, so
/// that their distances are near their hop distances.
Layout lay_out(const Network& network, const std::function<void(const std::string&)>& warn = {},
               double seconds = 10);

/// A number for each link, or for each node, shown by colour.
struct Shading {
  /// For the legend, such as "links: dC/dp".
  std::string name;
  std::vector<double> values;
};

/// What to mark on the network. Any part may be empty.
struct Marks {
  /// Links without a pair are dashed.
  Snapshot snapshot;
  /// Each path gets a colour; with several demands, that of its demand.
  Routing routing;
  Shading links;
  Shading nodes;
  /// Draws only the part around the end users, the paths and what is clearly shaded.
  bool crop = false;
  /// A small network is labelled with its fidelities and swap qualities, in place of p and q.
  bool label_noise = false;
};

/// A large network labels only what is marked; every node and link has a tooltip.
/// Throws InputError unless the layout and the marks are those of this network.
std::string network_svg(const Network& network, const Layout& layout, const Marks& marks = {});
/// The same for marks that refer to in_one_slot(question), as those of routing_of() do. The pairs
/// and the paths of all ages are drawn on the links of question.network.
std::string routing_svg(const Question& question, const Layout& layout, const Marks& marks);

/// Any picture or chart as PDF, by the program rsvg-convert. Throws Error if that is missing.
std::string pdf_of(const std::string& svg);
/// Throws that error now, before a long computation.
void require_pdf();
/// Writes the picture atomically: as PDF or PNG if the file's name ends so, and else as it is.
void write_picture(const std::filesystem::path& file, const std::string& svg);

/// The network in Graphviz's language, with positions when every node has coordinates.
std::string network_dot(const Network& network);

}  // namespace entcap::pictures
