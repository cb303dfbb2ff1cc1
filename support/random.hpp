#pragma once

#include <Random123/philox.h>

#include <cstdint>

namespace entcap {

/// The random numbers of one sample. They depend on the seed, the stream and the sample's number
/// alone, so it does not matter which thread or process draws them.
class Random {
 public:
  Random(std::uint64_t seed, std::uint64_t sample, std::uint64_t stream = 0)
      : key_{{seed, stream}}, counter_{{sample, 0, 0, 0}} {}

  std::uint64_t bits() {
    if (left_ == 0) {
      block_ = r123::Philox4x64()(counter_, key_);
      ++counter_[1];
      left_ = 4;
    }
    return block_[--left_];
  }

  /// Uniform on [0, 1), in steps of 2^-53.
  double uniform() { return static_cast<double>(bits() >> 11) * 0x1p-53; }

 private:
  r123::Philox4x64::key_type key_;
  r123::Philox4x64::ctr_type counter_;
  r123::Philox4x64::ctr_type block_{};
  int left_ = 0;
};

}  // namespace entcap
