#pragma once

#include <vector>

#include "support/bytes.hpp"
#include "support/range.hpp"

namespace entcap {

/// What some snapshots add to C.
struct Yield {
  Range value;
  /// By demand, without its weight: what the routings behind the lower end deliver.
  std::vector<double> rates;
  std::uint64_t solved = 0;

  void add(double factor, const Yield& other) {
    value += factor * other.value;
    rates.resize(std::max(rates.size(), other.rates.size()));
    for (std::size_t k = 0; k < other.rates.size(); ++k) rates[k] += factor * other.rates[k];
    solved += other.solved;
  }
  void operator+=(const Yield& other) { add(1, other); }

  static auto members(auto& self) { return std::tie(self.value, self.rates, self.solved); }
};

}  // namespace entcap
