#include "pictures/curve.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace entcap::pictures {
namespace {

constexpr double bend_step = 7;
constexpr int most_bend_steps = 18;

int steps_along(const Curve& curve, double pixels) {
  return 1 +
         static_cast<int>((std::abs(curve.end - curve.start) + 2 * std::abs(curve.bend)) / pixels);
}

bool is_end(const Curve& curve, Position node) {
  return node == curve.start || node == curve.end;
}

bool is_clear(const Curve& curve, const NodeIndex& nodes, double clearance) {
  const int steps = steps_along(curve, clearance / 2);
  bool clear = true;
  for (int step = 1; clear && step < steps; ++step) {
    nodes.around(curve.at(static_cast<double>(step) / steps), clearance,
                 [&](std::size_t, Position node) { clear = clear && is_end(curve, node); });
  }
  return clear;
}

}  // namespace

Position Curve::at(double t) const {
  if (detour.empty())
    return start + t * (end - start) + (bend == 0 ? 0 : 4 * t * (1 - t) * bend * normal());
  return detour[std::lround(t * static_cast<double>(detour.size() - 1))];
}

std::string Curve::path(double offset) const {
  const Position shift = offset * normal();
  const auto step = [&](char kind, Position point) {
    return fmt::format("{}{:.1f} {:.1f}", kind, (point + shift).real(), (point + shift).imag());
  };
  std::string text = step('M', start);
  if (detour.empty())
    return text + step('Q', (start + end) / 2.0 + 2 * bend * normal()) + step(' ', end);
  for (std::size_t i = 1; i < detour.size(); ++i) {
    const bool straight_on =
        i + 1 < detour.size() && std::abs(detour[i - 1] + detour[i + 1] - 2.0 * detour[i]) < 1e-6;
    if (!straight_on) text += step('L', detour[i]);
  }
  return text;
}

void Curve::avoid(const NodeIndex& nodes, double clearance) {
  const double own_bend = bend;
  const double most = std::max(2 * bend_step, 0.2 * std::abs(end - start));
  for (int attempt = 0; attempt <= 2 * most_bend_steps; ++attempt) {
    const int steps = (attempt + 1) / 2;
    if (bend_step * steps > most) break;
    bend = own_bend + bend_step * (attempt % 2 == 0 ? steps : -steps);
    if (is_clear(*this, nodes, clearance)) return;
  }
  bend = own_bend;
  const int steps = steps_along(*this, 1.5);
  const Position side = normal();
  std::vector<Position> points;
  for (int step = 0; step <= steps; ++step) {
    const Position point = at(static_cast<double>(step) / steps);
    Position moved = point;
    nodes.around(point, clearance, [&](std::size_t, Position node) {
      if (is_end(*this, node)) return;
      // The node's place along the chord decides the side, so all its points take the same one.
      const double t = std::clamp(((node - start) / (end - start)).real(), 0.0, 1.0);
      const double away = ((at(t) - node) / side).real() >= 0 ? 1 : -1;
      const double along = ((point - node) / side).imag();
      moved =
          node + side * Position(away * std::sqrt(clearance * clearance - along * along), along);
    });
    points.push_back(moved);
  }
  detour = std::move(points);
}

}  // namespace entcap::pictures
