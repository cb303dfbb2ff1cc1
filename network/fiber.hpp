// What a fibre and a way of heralding make of a link.
#pragma once

#include <optional>

#include "entcap/network.hpp"

namespace entcap {

struct Fiber {
  double attenuation_db_per_km = default_attenuation_db_per_km;
  double efficiency = 0.9;
  double length_scale = 1;
  Heralding heralding = Heralding::direct;
  /// It counts only under single-click heralding.
  std::optional<double> bright_state;

  /// The p of a link whose length has been scaled already.
  double p(double length_km) const;
  /// The p of a link that loses so many decibels.
  double p_at_loss(double loss_db) const;

  /// Gives the link its loss: the one that was measured, or else that of its stated length.
  void set_loss(Link& link, std::optional<double> measured_db) const;
  /// The link's loss, unless its length in this fibre accounts for that.
  std::optional<double> measured_loss(const Link& link) const;
  /// Gives a link that is not heralded yet this heralding, and its noise.
  void herald(Link& link) const;
  /// The length that the scale turns into `length_km`. The scale must not be 0.
  double unscaled(double length_km) const;
};

/// The link as it was before Fiber::herald(). Its fidelity exceeds 1 if no link is heralded so
/// well.
Link unheralded(Link link);

}  // namespace entcap
