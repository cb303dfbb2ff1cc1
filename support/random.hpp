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

/// SplitMix64: a short stream from one word that is itself random. Its n-th number can be had
/// without those before it.
class QuickRandom {
 public:
  using result_type = std::uint64_t;

  explicit QuickRandom(std::uint64_t key) : key_(key) {}

  std::uint64_t bits_at(std::uint64_t place) const {
    std::uint64_t bits = key_ + (place + 1) * 0x9e3779b97f4a7c15;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
  }

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return UINT64_MAX; }
  result_type operator()() { return bits_at(next_++); }

 private:
  std::uint64_t key_;
  std::uint64_t next_ = 0;
};

}  // namespace entcap
