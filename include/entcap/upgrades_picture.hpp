// Where to invest: a network with its links and repeaters shaded by their worth.
//
//   const entcap::pictures::Layout layout = entcap::pictures::lay_out(question.network);
//   const std::string svg = entcap::upgrades_svg(question, entcap::upgrades_of(question), layout);
#pragma once

#include <string>
#include <vector>

#include "entcap/pictures.hpp"
#include "entcap/upgrades.hpp"

namespace entcap {

/// What the links show. The repeaters show ∂C/∂q, or with `fidelity` ∂C/∂swap_quality.
enum class UpgradeKind { p, channels, fidelity, one_db };

/// In the order of UpgradeKind.
const std::vector<std::string>& names_of_upgrade_kinds();

std::string upgrades_svg(const Question& question, const Upgrades& upgrades,
                         const pictures::Layout& layout, UpgradeKind kind = UpgradeKind::p,
                         bool crop = false);

}  // namespace entcap
