// Results in another unit.
#pragma once

#include "entcap/capacity.hpp"

namespace entcap {

inline std::optional<Interval> scaled(std::optional<Interval> interval, double factor) {
  if (interval) {
    interval->low *= factor;
    interval->high *= factor;
  }
  return interval;
}

inline Figure scaled(const Figure& figure, double factor) {
  return {factor * figure.value, scaled(figure.interval, factor)};
}

inline std::optional<Figure> scaled(const std::optional<Figure>& figure, double factor) {
  return figure ? std::optional(scaled(*figure, factor)) : std::nullopt;
}

/// Leaves the rates as they are.
inline void scale_capacity(CapacityResult& result, double factor) {
  result.lower *= factor;
  result.upper *= factor;
  result.interval = scaled(result.interval, factor);
  if (result.capacity) *result.capacity *= factor;
  if (result.full_snapshot_capacity) *result.full_snapshot_capacity *= factor;
}

}  // namespace entcap
