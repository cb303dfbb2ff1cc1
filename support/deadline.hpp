#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <limits>

namespace entcap {

/// The moment to stop: a time limit, an interrupt or a cancellation, whichever comes first.
class Deadline {
 public:
  static constexpr double never = std::numeric_limits<double>::infinity();

  explicit Deadline(double seconds = never, const std::atomic<bool>* interrupt = nullptr)
      : seconds_(seconds), interrupt_(interrupt) {}
  /// Passes after `seconds`, or with `outer` if that is sooner.
  Deadline(const Deadline& outer, double seconds)
      : seconds_(std::min(seconds, outer.left())), interrupt_(outer.interrupt_), outer_(&outer) {}

  bool passed() const {
    return cancelled() || interrupted() || (seconds_ != never && elapsed() >= seconds_);
  }
  bool interrupted() const { return interrupt_ != nullptr && interrupt_->load(); }
  void cancel() { cancelled_ = true; }

  double elapsed() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }
  double left() const { return std::max(0.0, seconds_ - elapsed()); }
  /// The share of the time that is used; 0 without a time limit.
  double used() const { return seconds_ > 0 ? std::min(1.0, elapsed() / seconds_) : 1; }
  const std::atomic<bool>* interrupt() const { return interrupt_; }

 private:
  using Clock = std::chrono::steady_clock;

  bool cancelled() const { return cancelled_ || (outer_ != nullptr && outer_->cancelled()); }

  Clock::time_point start_ = Clock::now();
  double seconds_;
  const std::atomic<bool>* interrupt_;
  const Deadline* outer_ = nullptr;
  std::atomic<bool> cancelled_{false};
};

}  // namespace entcap
