#include "experiments/ceiling_curves.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "entcap/mention.hpp"
#include "network/canonical_form.hpp"

namespace entcap::experiments {
namespace {

/// Equal ceilings differ by their rounding, as where one fibre is cut into more parts.
bool is_same_curve(const pictures::Series& first, const pictures::Series& second) {
  constexpr double unseen = 1e-6;
  return std::ranges::equal(first.points, second.points, [](const auto& a, const auto& b) {
    return std::abs(a.x - b.x) <= unseen * std::abs(a.x) &&
           (a.y && b.y ? std::abs(*a.y - *b.y) <= unseen * *a.y : a.y == b.y);
  });
}

}  // namespace

std::optional<double> CeilingCurves::height(const Repeats& repeats, CeilingName name) {
  const DialectScope keys(Dialect::keys);
  double sum = 0;
  for (const std::size_t number : repeats) {
    const Point& point = view_.plan.points[number];
    const Question question = view_.plan.question(point);
    const auto memory = [&] {
      const auto [known, is_new] = memory_.try_emplace(fingerprint({question.network}));
      if (is_new) {
        known->second = memory_ceiling(
            question.network, {.time_limit = view_.plan.settings(point).capacity.time_limit,
                               .interrupt = view_.interrupt});
      }
      return known->second;
    };
    const Ceiling ceiling = name == CeilingName::memory   ? memory()
                            : name == CeilingName::direct ? direct_ceiling(question.network)
                                                          : network_ceiling(question.network);
    if (!ceiling.note.empty() && !notes_.contains(name))
      notes_[name] = fmt::format("For {}: {}.", view_.plan.describe(point), ceiling.note);
    const std::optional<double> seconds =
        request_.y == Plotted::per_second ? question.block.slot_time : 1.0;
    if (!ceiling.value || std::isinf(*ceiling.value) || !seconds) return std::nullopt;
    sum += *ceiling.value * capacity_per_rate(question) / *seconds;
  }
  return sum / static_cast<double>(repeats.size());
}

void CeilingCurves::add(std::vector<pictures::Series> curves, CeilingName name,
                        pictures::Chart& chart) {
  std::erase_if(curves, [](const pictures::Series& curve) {
    return std::ranges::none_of(curve.points, [](const auto& at) { return at.y.has_value(); });
  });
  const std::string title = ceiling_names()[static_cast<std::size_t>(name)] + " ceiling";
  const auto is_like_first = [&](const pictures::Series& curve) {
    return is_same_curve(curve, curves.front());
  };
  const bool shared = std::ranges::all_of(curves, is_like_first);
  for (pictures::Series& curve : curves) {
    curve.name = shared ? title : title + ", " + curve.name;
    if (shared) curve.colour.reset();
    curve.pattern = static_cast<std::size_t>(name);
    curve.is_reference = true;
    chart.series.push_back(curve);
    if (shared) return;
  }
}

std::vector<std::string> CeilingCurves::notes() const {
  std::vector<std::string> all;
  for (const auto& [name, note] : notes_) {
    if (std::ranges::count(all, note) == 0) all.push_back(note);
  }
  return all;
}

}  // namespace entcap::experiments
