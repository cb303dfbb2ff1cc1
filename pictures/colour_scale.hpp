// Numbers as colours, from pale to dark, so that they also read in grey.
#pragma once

#include <string>
#include <vector>

#include "pictures/ruler.hpp"

namespace entcap::pictures {

enum class Hue { warm, cool };

class ColourScale {
 public:
  /// The scale covers `values`, and starts from 0 unless it is logarithmic.
  ColourScale(Hue hue, Scale scale, const std::vector<double>& values)
      : hue_(hue), ruler_({.scale = scale, .from_zero = true}, values) {}

  bool admits(double value) const { return ruler_.admits(value); }
  /// From 0 to 1.
  double share(double value) const { return ruler_.share(value); }
  std::string colour(double value) const { return colour_at(share(value)); }

  static constexpr double bar_height = 54;
  /// A bar with its name above and its numbers below, to the right of and below (x, y).
  std::string bar(double x, double y, double width, const std::string& name) const;

 private:
  std::string colour_at(double share) const;

  Hue hue_;
  Ruler ruler_;
};

}  // namespace entcap::pictures
