#pragma once

#include <algorithm>
#include <cstdint>

#include "support/deadline.hpp"

namespace entcap {

/// The work that a solver may still do, in search steps of roughly 20 ns. Steps, unlike seconds,
/// give the same outcome in every run; only the deadline makes it depend on the clock.
class Budget {
 public:
  Budget(std::uint64_t steps, const Deadline& deadline) : allowed_(steps), deadline_(deadline) {}

  void spend(std::uint64_t steps) {
    spent_ += std::min(steps, UINT64_MAX - spent_);
    if (spent_ < next_look_) return;
    next_look_ = spent_ + steps_between_looks;
    late_ = deadline_.passed();
  }
  bool exhausted() const { return late_ || spent_ >= allowed_; }
  std::uint64_t spent() const { return spent_; }
  std::uint64_t left() const { return exhausted() ? 0 : allowed_ - spent_; }
  /// A part of this budget. Its spending must be passed on by spend().
  Budget part(std::uint64_t steps) const { return {std::min(steps, left()), deadline_}; }

 private:
  static constexpr std::uint64_t steps_between_looks = 20'000;

  std::uint64_t allowed_;
  const Deadline& deadline_;
  std::uint64_t spent_ = 0;
  std::uint64_t next_look_ = steps_between_looks;
  bool late_ = false;
};

}  // namespace entcap
