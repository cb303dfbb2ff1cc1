// Points that differ only in what `average` names, folded into one.
#pragma once

#include "experiments/plan.hpp"

namespace entcap::experiments {

/// The numbers of the points.
using Repeats = std::vector<std::size_t>;

/// In the sweep's order. Without `average`, each point is alone.
std::vector<Repeats> fold_repeats(const Plan& plan);

struct Mean {
  std::optional<double> value;
  /// The repeats' standard deviation over the root of their count; empty for fewer than two.
  std::optional<double> std_error;
  /// The repeats that have a value.
  std::uint64_t count = 0;
};

Mean mean_of(const Plan& plan, const std::vector<PointResult>& results, const Repeats& repeats,
             Plotted what);

}  // namespace entcap::experiments
