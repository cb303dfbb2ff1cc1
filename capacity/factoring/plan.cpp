#include "capacity/factoring/plan.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "capacity/factoring/engine.hpp"

namespace entcap::factoring {
namespace {

constexpr std::size_t planning_memory = std::size_t{16} << 20;
constexpr std::size_t largest_planning_arena = std::size_t{64} << 20;
constexpr int most_passes = 60;

/// The more work, the more units. But planning and combining must stay quick, and larger pieces
/// cost more each.
std::size_t units_wanted(const Piece& root) {
  const auto edges = static_cast<double>(std::max<std::size_t>(root.edges.size(), 64));
  const double affordable = std::max(4.0, 3e7 / (edges * edges));
  return static_cast<std::size_t>(std::min(affordable, 64 + std::exp2(undecided_bits(root) / 4.5)));
}

/// Roughly the logarithm of the work.
double size_of(const Piece& piece) {
  return undecided_bits(piece) * (piece.single_path ? 0.75 : 1);
}

}  // namespace

Plan::Plan(const Piece& root, LossScale scale, const Deadline& deadline,
           const std::function<void()>& between_passes)
    : root_(root), scale_(scale) {
  cut_at(HUGE_VAL, Deadline());
  double step = 1;
  for (int pass = 0; pass < most_passes && !deadline.passed(); ++pass) {
    if (units_.empty() || units_.size() >= units_wanted(root)) break;
    double largest = 0;
    for (const Piece& unit : units_) largest = std::max(largest, size_of(unit));
    // While far too few, the units may shrink faster.
    const double stride = 8 * units_.size() < units_wanted(root) ? 2 * step : step;
    if (!cut_at(largest - stride, deadline)) step /= 4;
    if (step < 0.01) break;
    between_passes();
  }
}

bool Plan::cut_at(double size, const Deadline& deadline) {
  Arena arena;
  std::map<Key, Piece> found;
  Memo memo(planning_memory);
  Engine engine(scale_, memo, deadline);
  engine.set_budget(2 * units_wanted(root_));
  engine.shortcut = [&](const Piece& piece) -> std::optional<Range> {
    if (size_of(piece) > size) return std::nullopt;
    if (arena.size() > largest_planning_arena && size != HUGE_VAL) engine.set_budget(0);
    if (!found.contains(piece.key)) found.emplace(piece.key, copy_piece(arena, piece));
    return Range{};
  };
  engine.evaluate(root_);
  if (engine.stopped()) return false;
  unit_size_ = size;
  solved_ = engine.snapshots_solved();
  arena_ = std::move(arena);
  units_.clear();
  for (const auto& [key, piece] : found) units_.push_back(piece);
  return true;
}

Range Plan::combine(const std::function<Range(const Piece&)>& value_of_unit,
                    const Deadline& deadline) const {
  Memo memo(planning_memory);
  Engine engine(scale_, memo, deadline);
  engine.shortcut = [&](const Piece& piece) {
    return size_of(piece) > unit_size_ ? std::nullopt : std::optional(value_of_unit(piece));
  };
  return engine.evaluate(root_);
}

}  // namespace entcap::factoring
