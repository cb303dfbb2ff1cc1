#include "capacity/sampling/proven_interval.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace entcap {
namespace {

/// The bets λ fall from the first by a fixed ratio, far enough for 2^62 samples.
constexpr int bets = 48;
constexpr double first_bet = 0.9;
constexpr double bet_ratio = 0.63;
/// Covers the rounding of the sums, in units of the range.
constexpr double rounding = 1e-12;

/// 1 / λ, and ψ = -ln(1 - λ) - λ.
struct Bet {
  double inverse = 0;
  double psi = 0;
};

std::vector<Bet> all_bets() {
  std::vector<Bet> table;
  double bet = first_bet;
  for (int i = 0; i < bets; ++i, bet *= bet_ratio) {
    // For a small λ, ψ loses its digits, and this upper bound is as good.
    table.push_back({1 / bet, bet < 1e-3 ? bet * bet / 2 / (1 - bet) : -std::log1p(-bet) - bet});
  }
  return table;
}

/// How far the true mean may lie beyond the samples' mean, on the side where they can reach `room`
/// past the centre.
double margin(const Moments& moments, double centre, double room, double nats) {
  const auto count = static_cast<double>(moments.count);
  const double squares =
      moments.squares + count * (moments.mean - centre) * (moments.mean - centre);
  static const std::vector<Bet> table = all_bets();
  const double spread = squares / room;
  double least = HUGE_VAL;
  for (const Bet& bet : table)
    least = std::min(least, (room * nats + bet.psi * spread) * bet.inverse);
  return least / count;
}

}  // namespace

Range proven_interval(const Moments& low, const Moments& high, const Range& range,
                      std::span<const double> centres, double risk) {
  if (low.count == 0) return range;
  const double nats = std::log(2.0 * bets * static_cast<double>(centres.size())) - std::log(risk);
  const double least_room = rounding * range.width();
  Range interval = range;
  for (const double centre : centres) {
    const double below = std::max(centre - range.lower, 0.0) + least_room;
    const double above = std::max(range.upper - centre, 0.0) + least_room;
    interval.lower =
        std::max(interval.lower, low.mean - margin(low, centre, below, nats) - least_room);
    interval.upper =
        std::min(interval.upper, high.mean + margin(high, centre, above, nats) + least_room);
  }
  return interval;
}

Range proven_unit_interval(const Moments& low, const Moments& high, double risk) {
  std::vector<double> centres{0};
  for (int step = 1; step <= 32; ++step)
    centres.insert(centres.end(), {step / 32.0, std::pow(0.7, step) / 32});
  return proven_interval(low, high, {0, 1}, centres, risk);
}

Interval reported_interval(const Range& range, double confidence,
                           const std::optional<double>& risk) {
  if (!risk) return {range.lower, range.upper, confidence};
  return {range.lower, range.upper, 1 - *risk, true, true, *risk};
}

}  // namespace entcap
