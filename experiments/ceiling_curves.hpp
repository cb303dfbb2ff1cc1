// The ceilings that a chart draws beside its lines.
#pragma once

#include <map>

#include "entcap/ceilings.hpp"
#include "entcap/chart.hpp"
#include "experiments/sweep_view.hpp"

namespace entcap::experiments {

class CeilingCurves {
 public:
  CeilingCurves(const SweepView& view, const FigureRequest& request)
      : view_(view), request_(request) {}

  /// The mean over the repeats, on the scale of the chart's y; empty if one of them has none.
  std::optional<double> height(const Repeats& repeats, CeilingName name);
  /// Takes the curve of each line of a panel, and adds them, or one for all if they are the same.
  static void add(std::vector<pictures::Series> curves, CeilingName name, pictures::Chart& chart);

  /// Why a ceiling is missing at some point, or is only bounded.
  std::vector<std::string> notes() const;

 private:
  const SweepView& view_;
  const FigureRequest& request_;
  /// By the network's fingerprint, since a program may take seconds.
  std::map<std::uint64_t, Ceiling> memory_;
  std::map<CeilingName, std::string> notes_;
};

}  // namespace entcap::experiments
