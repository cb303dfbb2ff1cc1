#include "entcap/upgrades_picture.hpp"

#include "entcap/error.hpp"
#include "entcap/mention.hpp"
#include "network/link_model.hpp"

namespace entcap {

const std::vector<std::string>& names_of_upgrade_kinds() {
  static const std::vector<std::string> names{"p", "channels", "fidelity", "one-db"};
  return names;
}

std::string upgrades_svg(const Question& question, const Upgrades& upgrades,
                         const pictures::Layout& layout, UpgradeKind kind, bool crop) {
  const Network& network = question.network;
  const bool noise = kind == UpgradeKind::fidelity;
  if (noise && question.value.measure == Measure::pairs && !purifies(network))
    throw InputError("a count of pairs has no slope in the fidelity: pass " + mention("measure"));
  pictures::Marks marks{
      .links = {noise                         ? "dC/dfidelity"
                : kind == UpgradeKind::p      ? "dC/dp"
                : kind == UpgradeKind::one_db ? "gain of 1 dB less loss"
                                              : "gain of one more channel",
                std::vector<double>(network.links().size())},
      .nodes = {noise ? "dC/dswap_quality" : "dC/dq", std::vector<double>(network.nodes().size())},
      .crop = crop,
      .label_noise = noise};
  for (const LinkUpgrade& link : upgrades.links) {
    const Figure worth = noise                         ? link.by_fidelity.value_or(Figure{})
                         : kind == UpgradeKind::p      ? link.by_p
                         : kind == UpgradeKind::one_db ? link.one_db.value_or(Figure{})
                                                       : link.extra_channel;
    marks.links.values.at(link.link) = std::max(0.0, worth.value);
  }
  for (const RepeaterUpgrade& repeater : upgrades.repeaters) {
    const Figure worth = noise ? repeater.by_swap_quality.value_or(Figure{}) : repeater.by_q;
    marks.nodes.values.at(repeater.node) = std::max(0.0, worth.value);
  }
  return pictures::network_svg(network, layout, marks);
}

}  // namespace entcap
