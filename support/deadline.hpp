#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <functional>
#include <limits>
#include <utility>

namespace entcap {

/// The moment to stop: a time limit, an interrupt or a cancellation, whichever comes first.
class Deadline {
 public:
  /// Gives seconds. An empty one stands for the machine's steady clock.
  using Clock = std::function<double()>;

  /// As a number of seconds: no time limit.
  static constexpr double never = std::numeric_limits<double>::infinity();

  explicit Deadline(double seconds = never, const std::atomic<bool>* interrupt = nullptr,
                    Clock clock = {})
      : clock_(std::move(clock)), seconds_(seconds), interrupt_(interrupt) {}
  /// Passes after `seconds`, or with `outer` if that is sooner.
  Deadline(const Deadline& outer, double seconds)
      : Deadline(std::min(seconds, outer.left()), outer.interrupt_, outer.clock_) {
    outer_ = &outer;
  }

  bool passed() const {
    return cancelled() || interrupted() || (seconds_ != never && elapsed() >= seconds_);
  }
  bool interrupted() const { return interrupt_ != nullptr && interrupt_->load(); }
  void cancel() { cancelled_ = true; }

  double elapsed() const { return now() - start_; }
  double left() const { return std::max(0.0, seconds_ - elapsed()); }
  /// The share of the time that is used; 0 without a time limit.
  double used() const { return seconds_ > 0 ? std::min(1.0, elapsed() / seconds_) : 1; }
  const std::atomic<bool>* interrupt() const { return interrupt_; }
  const Clock& clock() const { return clock_; }

 private:
  double now() const {
    if (clock_) return clock_();
    const auto ticks = std::chrono::steady_clock::now().time_since_epoch();
    return std::chrono::duration<double>(ticks).count();
  }
  bool cancelled() const { return cancelled_ || (outer_ != nullptr && outer_->cancelled()); }

  Clock clock_;
  double start_ = now();
  double seconds_;
  const std::atomic<bool>* interrupt_;
  const Deadline* outer_ = nullptr;
  std::atomic<bool> cancelled_{false};
};

}  // namespace entcap
