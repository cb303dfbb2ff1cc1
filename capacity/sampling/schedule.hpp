#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace entcap {

/// Groups numbered samples into blocks. The first blocks are small, so that a short run has some
/// finished; the later ones are large enough to be worth handing out.
class Schedule {
 public:
  /// `cost` is a sample's, and `start_cost` what each block pays once, in search steps.
  Schedule(std::uint64_t samples, double cost, double start_cost = 0)
      : samples_(samples),
        largest_(static_cast<std::uint64_t>(
            std::max(1.0, std::clamp(10 * start_cost, block_cost, 5 * block_cost) / cost))) {
    for (std::uint64_t size = 32; size < largest_; size += size / 4) {
      starts_.push_back(starts_.back() + size);
    }
  }

  /// The number of the block's first sample; after the last block, the number of samples.
  std::uint64_t start(std::uint64_t block) const {
    const std::uint64_t ramp = std::min<std::uint64_t>(block, starts_.size() - 1);
    return std::min(samples_, starts_[ramp] + (block - ramp) * largest_);
  }

  std::uint64_t blocks() const {
    const auto ramp = static_cast<std::uint64_t>(
        std::lower_bound(starts_.begin(), starts_.end(), samples_) - starts_.begin());
    if (ramp < starts_.size()) return ramp;
    return ramp - 1 + (samples_ - starts_.back() + largest_ - 1) / largest_;
  }

  static constexpr std::uint64_t most_samples = std::uint64_t{1} << 62;

 private:
  /// Forty milliseconds: little to lose at a deadline, and far more than handing a block out costs.
  static constexpr double block_cost = 2e6;

  std::uint64_t samples_;
  std::uint64_t largest_;
  std::vector<std::uint64_t> starts_{0};
};

}  // namespace entcap
