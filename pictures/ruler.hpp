// One axis of a chart: its range, its ticks, and where a value falls on it.
#pragma once

#include <string>
#include <vector>

#include "entcap/chart.hpp"

namespace entcap::pictures {

struct Tick {
  double value = 0;
  /// Empty for a minor tick. On a logarithmic axis, "10" with `exponent` raised after it.
  std::string label;
  std::string exponent;
};

inline constexpr std::size_t longest_category = 36;

/// A text element; `attributes` is markup.
std::string tick_label(const Tick& tick, double x, double y, std::string_view attributes);

class Ruler {
 public:
  /// The axis covers `values`.
  Ruler(const Axis& axis, std::vector<double> values);

  /// Whether `value` has a place on this kind of axis.
  bool admits(double value) const;
  /// From 0 at the axis' start to 1 at its end; values beyond them are held there.
  double share(double value) const;
  const std::vector<Tick>& ticks() const { return ticks_; }

 private:
  void fit_linear(double least, double most, bool whole);
  void fit_log(double least, double most);

  bool log_ = false;
  /// The ends, as logarithms on a logarithmic axis.
  double low_ = 0;
  double high_ = 1;
  std::vector<Tick> ticks_;
};

}  // namespace entcap::pictures
