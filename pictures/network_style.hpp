// The marks of a network's picture, and the legend that explains them.
#pragma once

#include <fmt/format.h>

#include "entcap/pictures.hpp"
#include "pictures/legend.hpp"
#include "pictures/markup.hpp"

namespace entcap::pictures {

/// Paths after these share the last colour.
inline constexpr std::size_t own_colours = palette.size() - 1;
/// Demands take the colours in turn, and each round of them has its own dashes.
inline constexpr std::array<std::string_view, 3> stripe_dashes = {"", R"( stroke-dasharray="9 7")",
                                                                  R"( stroke-dasharray="0.1 6")"};
inline constexpr std::size_t stripe_styles = palette.size() * stripe_dashes.size();
inline constexpr std::string_view ink = "#1a1a1a";
inline constexpr double terminal_radius = 9;
inline constexpr double stripe_width = 3.5;
inline constexpr std::string_view link_style = R"(stroke="#a3a9b0" stroke-width="1.3")";
inline constexpr std::string_view empty_link_style =
    R"(stroke="#c4c9ce" stroke-width="1.3" stroke-dasharray="4 4")";

inline std::string stripe_style(std::size_t style, double width = stripe_width) {
  return fmt::format(R"(stroke="{}" stroke-width="{:.2g}" stroke-linecap="round"{})",
                     palette[style % palette.size()], width, stripe_dashes[style / palette.size()]);
}

inline std::string line_symbol(std::string_view style) {
  return fmt::format(R"(<path d="M0 0H26" {}/>)", style);
}

inline std::string terminal_symbol(Position at, bool is_source, std::string_view colour = ink) {
  return fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="14" height="14" rx="2" fill="{}" )"
                     R"(stroke="{}" stroke-width="2.5"/>)",
                     at.real() - 7, at.imag() - 7, is_source ? "#fff" : colour, colour);
}

/// The entries for the end users, the paths and the empty links.
std::vector<LegendEntry> legend_of(const Network& network, const Marks& marks);

}  // namespace entcap::pictures
