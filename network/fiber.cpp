#include "network/fiber.hpp"

#include <fmt/format.h>

#include <cmath>
#include <cstdlib>

#include "network/valuation.hpp"

namespace entcap {
namespace {

/// The number near `guess` that `forward` takes to exactly `wanted`, with few digits if it can, so
/// that a written file shows what was typed and reads back the same. If there is none, `guess`.
template <class Function>
double preimage(const Function& forward, double wanted, double guess) {
  const double typed = std::strtod(fmt::format("{:.14g}", guess).c_str(), nullptr);
  if (forward(typed) == wanted) return typed;
  // More than the roundings of either direction add up to.
  constexpr int most_steps = 16;
  double below = guess;
  double above = guess;
  for (int step = 0; step < most_steps; ++step) {
    if (forward(below) == wanted) return below;
    if (forward(above) == wanted) return above;
    below = std::nextafter(below, 0);
    above = std::nextafter(above, HUGE_VAL);
  }
  return guess;
}

/// With probability α both ends are bright, which leaves a pair of fidelity 1 - α.
double single_click_factor(double bright_state) {
  return 1 - 4 * bright_state / 3;
}

double after_single_click(double fidelity, double bright_state) {
  return fidelity_of(werner_of(fidelity) * single_click_factor(bright_state));
}

}  // namespace

double Fiber::p(double length_km) const {
  return p_at_loss(attenuation_db_per_km * length_km);
}

double Fiber::p_at_loss(double loss_db) const {
  const double eta = std::pow(10.0, -loss_db / 10);
  if (heralding == Heralding::direct) return efficiency * eta;
  if (heralding == Heralding::double_click) return efficiency * efficiency * eta / 2;
  return 2 * bright_state.value_or(0) * efficiency * std::pow(10.0, -loss_db / 20);
}

void Fiber::set_loss(Link& link, std::optional<double> measured_db) const {
  link.loss_db = measured_db;
  if (!link.length_km || link.has_default_length) return;
  const double loss_db = measured_db.value_or(attenuation_db_per_km * *link.length_km);
  link.loss_db.reset();
  if (loss_db != fiber_loss_db(link)) link.loss_db = loss_db;
}

std::optional<double> Fiber::measured_loss(const Link& link) const {
  const std::optional<double> loss_db = fiber_loss_db(link);
  if (link.length_km && loss_db == attenuation_db_per_km * *link.length_km) return std::nullopt;
  return loss_db;
}

void Fiber::herald(Link& link) const {
  link.heralding = heralding;
  if (heralding != Heralding::single_click) return;
  link.bright_state = bright_state;
  link.fidelity = after_single_click(link.fidelity, bright_state.value_or(0));
}

double Fiber::unscaled(double length_km) const {
  const auto scaled = [this](double length) { return length * length_scale; };
  return preimage(scaled, length_km, length_km / length_scale);
}

Link unheralded(Link link) {
  if (link.bright_state) {
    const double alpha = *link.bright_state;
    const auto heralded = [alpha](double fidelity) { return after_single_click(fidelity, alpha); };
    link.fidelity = preimage(heralded, link.fidelity,
                             fidelity_of(werner_of(link.fidelity) / single_click_factor(alpha)));
  }
  link.heralding = Heralding::direct;
  link.bright_state.reset();
  return link;
}

}  // namespace entcap
