#pragma once

#include <string>
#include <vector>

namespace entcap::pictures {

struct LegendEntry {
  /// SVG markup that spans x from 0 to 26, centred on y = 0; empty for a plain note.
  std::string symbol;
  std::string text;
};

struct Legend {
  std::string markup;
  double height = 0;
};

/// Sets the entries in rows no wider than `width`, below and to the right of (x, y).
Legend draw_legend(const std::vector<LegendEntry>& entries, double x, double y, double width);

}  // namespace entcap::pictures
