#include "pictures/legend.hpp"

#include <fmt/format.h>

#include "pictures/markup.hpp"

namespace entcap::pictures {

Legend draw_legend(const std::vector<LegendEntry>& entries, double x, double y, double width) {
  constexpr double row_height = 20;
  Legend legend;
  double used = 0;
  for (const LegendEntry& entry : entries) {
    const std::string text = shortened(entry.text, 70);
    const double indent = entry.symbol.empty() ? 0 : 32;
    const double needed = indent + text_width(text, 13);
    if (legend.height == 0 || used + needed > width) {
      legend.height += row_height;
      used = 0;
    }
    legend.markup +=
        fmt::format("<g transform=\"translate({:.1f} {:.1f})\">{}{}</g>\n", x + used,
                    y + legend.height - row_height / 2, entry.symbol, svg_text(indent, 4.5, text));
    used += needed + 16;
  }
  return legend;
}

}  // namespace entcap::pictures
