// The exact value of the total, and its bounds, as ways for the scheduler to choose from.
#pragma once

#include <optional>

#include "capacity/factoring/memo.hpp"
#include "capacity/run.hpp"

namespace entcap {

class CertainTotal {
 public:
  explicit CertainTotal(const Run& run) : run_(run), found_{.bounds = {0, run.ceiling}} {}

  /// Without `sample`. A policy has no `bounds` either.
  Ways ways();
  /// The exact value if that is known, and else `other` within the bounds that are.
  Finding with(Finding other) const;

  /// Whether the bounds are as narrow as an estimate is asked to be.
  bool has_nearly_met() const;

 private:
  Stop exact(const Turn& turn);
  Stop bounds(const Turn& turn);
  Stop take(const Finding& found);

  const Run& run_;
  /// Kept from one exact attempt to the next.
  std::optional<factoring::Memo> memo_;
  Finding found_;
  bool settled_ = false;
};

}  // namespace entcap
