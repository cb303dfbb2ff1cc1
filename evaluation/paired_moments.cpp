#include "evaluation/paired_moments.hpp"

#include "capacity/sampling/proven_interval.hpp"

namespace entcap {
namespace {

std::array<double, 4> parts_of(const PairedMoments::Sample& sample) {
  return {sample.policy, sample.loss, sample.doubt, sample.forecast};
}

/// The last number from `inside` toward `outside` that is not rejected, rounded outward.
template <class Rejected>
double last_accepted(double inside, double outside, const Rejected& rejected) {
  if (!rejected(outside)) return outside;
  for (int step = 0; step < 60; ++step) {
    const double middle = (inside + outside) / 2;
    (rejected(middle) ? outside : inside) = middle;
  }
  return outside;
}

}  // namespace

void PairedMoments::add(const Sample& sample) {
  PairedMoments one;
  one.count_ = 1;
  one.means_ = parts_of(sample);
  *this += one;
}

void PairedMoments::operator+=(const PairedMoments& other) {
  if (other.count_ == 0) return;
  const double share =
      static_cast<double>(other.count_) / static_cast<double>(count_ + other.count_);
  std::array<double, parts> steps{};
  for (std::size_t i = 0; i < parts; ++i) steps[i] = other.means_[i] - means_[i];
  for (std::size_t i = 0; i < parts; ++i) {
    for (std::size_t j = 0; j < parts; ++j) {
      products_[i][j] +=
          other.products_[i][j] + steps[i] * steps[j] * static_cast<double>(count_) * share;
    }
    means_[i] += steps[i] * share;
  }
  count_ += other.count_;
}

Moments PairedMoments::moments_of(const Sample& weights, double shift) const {
  const std::array<double, parts> by_part = parts_of(weights);
  Moments moments{count_, shift};
  for (std::size_t i = 0; i < parts; ++i) {
    moments.mean += by_part[i] * means_[i];
    for (std::size_t j = 0; j < parts; ++j)
      moments.squares += by_part[i] * by_part[j] * products_[i][j];
  }
  moments.squares = std::max(0.0, moments.squares);
  return moments;
}

double PairedMoments::optimum() const {
  return std::max(0.0, moments_of({1, 1, 0.5, -1}).mean);
}

double PairedMoments::share() const {
  const double optimum = moments_of({1, 1, 0.5}).mean;
  return optimum > 0 ? moments_of({1}).mean / optimum : 0;
}

Range PairedMoments::optimum_interval(const CapacityOptions& options) const {
  if (options.risk)
    return proven_unit_interval(moments_of({1, 1}), moments_of({1, 1, 1}), *options.risk);
  return unit_interval(moments_of({1, 1, 0, -1}), options.confidence, moments_of({0, 0, 1}).mean);
}

Range PairedMoments::policy_interval(const CapacityOptions& options) const {
  if (options.risk) return proven_unit_interval(moments_of({1}), moments_of({1}), *options.risk);
  return unit_interval(moments_of({1, 0, 0, -share()}), options.confidence);
}

/// If the share is s, then policy - s × optimum has the mean 0, and lies from -s to 1 - s. The
/// interval holds each s for which the samples allow that mean (Fieller). A proven interval instead
/// shares its risk between the policy and the loss.
Range PairedMoments::share_interval(const CapacityOptions& options) const {
  if (options.risk) {
    const double risk = *options.risk / 2;
    const Range policy = proven_unit_interval(moments_of({1}), moments_of({1}), risk);
    const Range loss = proven_unit_interval(moments_of({0, 1}), moments_of({0, 1, 1}), risk);
    return {policy.lower > 0 ? policy.lower / (policy.lower + loss.upper) : 0,
            policy.upper > 0 ? policy.upper / (policy.upper + loss.lower) : 1};
  }
  const auto interval_at = [&](double s, double of_doubt) {
    return unit_interval(moments_of({1 - s, -s, -s * of_doubt}, s), options.confidence);
  };
  return {last_accepted(share(), 0, [&](double s) { return interval_at(s, 1).lower > s; }),
          last_accepted(share(), 1, [&](double s) { return interval_at(s, 0).upper < s; })};
}

}  // namespace entcap
