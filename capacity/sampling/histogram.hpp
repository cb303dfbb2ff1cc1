#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "entcap/upgrades.hpp"
#include "support/bytes.hpp"

namespace entcap {

/// Weights on positive capacities: value by value while they are few, then in bins.
class Histogram {
 public:
  Histogram() = default;
  /// No capacity is above `ceiling`.
  explicit Histogram(double ceiling) : ceiling_(ceiling) {}

  void add(double capacity, double weight) { add({capacity, capacity, capacity, weight}); }
  void operator+=(const Histogram& other);
  /// With the weights times `factor`, after a bin for 0 with the probability that is left.
  std::vector<CapacityBin> bins(double factor) const;

  void write(ByteWriter& writer) const;
  static Histogram read(ByteReader& reader);

 private:
  void add(const CapacityBin& bin);
  void coarsen();

  double ceiling_ = 0;
  bool coarse_ = false;
  std::map<std::uint64_t, CapacityBin> bins_;
};

}  // namespace entcap
