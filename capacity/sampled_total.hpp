// An estimate of the total, and of each demand's rate.
#pragma once

#include "capacity/sampling/sampler.hpp"

namespace entcap {

class SampledTotal {
 public:
  explicit SampledTotal(const CapacityOptions& options);

  /// A later call adds to the samples of an earlier one.
  Finding sample(const Run& run);
  bool has_estimate() const { return sampler_.count() > 0; }

 private:
  Sampler sampler_;
};

}  // namespace entcap
