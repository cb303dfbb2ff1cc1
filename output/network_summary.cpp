#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "entcap/convert.hpp"
#include "entcap/mention.hpp"
#include "network/formats/text.hpp"
#include "network/hardware_words.hpp"
#include "network/link_model.hpp"
#include "network/reach.hpp"
#include "network/snapshots.hpp"
#include "output/text_table.hpp"
#include "support/json_text.hpp"

namespace entcap {
namespace {

std::string snapshots_text(const NetworkSummary& summary) {
  if (summary.snapshots) return std::to_string(*summary.snapshots);
  const double digits = summary.log10_snapshots;
  // Anything from 9.95 up would be printed as 10.0.
  const double exponent = std::floor(digits - std::log10(0.995));
  return fmt::format("about {:.1f}e{:.0f}", std::pow(10, digits - exponent), exponent);
}

std::string demands_text(const std::vector<NamedDemand>& demands) {
  constexpr std::size_t most_listed = 20;
  TextTable table;
  for (const NamedDemand& demand : demands) {
    if (table.size() == most_listed) break;
    table.push_back({in_quotes(demand.source) + " and " + in_quotes(demand.target),
                     demand.weight == 1 ? "" : fmt::format("weight {:g}", demand.weight)});
  }
  const std::size_t rest = demands.size() - table.size();
  return fmt::format("demands    {}\n{}{}", demands.size(), aligned(table),
                     rest == 0 ? "" : fmt::format("  and {} more\n", rest));
}

}  // namespace

NetworkSummary summary_of(const Network& network) {
  NetworkSummary summary{.nodes = network.nodes().size(),
                         .links = network.links().size(),
                         .components = components(network).size(),
                         .log10_snapshots = log10_snapshot_count(network),
                         .hardware = hardware_in_words(network.links())};
  for (const Demand& demand : network.demands()) {
    summary.demands.push_back({network.nodes()[demand.source].id, network.nodes()[demand.target].id,
                               demand.weight, demand.min_fidelity, demand.max_hops});
  }
  if (network.demands().size() == 1) {
    summary.source = network.nodes()[network.source()].id;
    summary.target = network.nodes()[network.target()].id;
  }
  if (summary.log10_snapshots <= 15) summary.snapshots = 1;
  for (const Link& link : network.links()) {
    summary.p_min = std::min(summary.p_min.value_or(link.p), link.p);
    summary.p_max = std::max(summary.p_max.value_or(link.p), link.p);
    summary.fidelity_min = std::min(summary.fidelity_min.value_or(1), link.fidelity);
    summary.fidelity_max = std::max(summary.fidelity_max.value_or(0), link.fidelity);
    if (summary.snapshots) *summary.snapshots *= most_pairs_left(link, 1) + 1;
  }
  return summary;
}

std::string summary_text(const NetworkSummary& summary, const std::filesystem::path& file) {
  std::string text = fmt::format("wrote      {}\nnodes      {}", file.string(), summary.nodes);
  if (summary.components > 1) text += fmt::format(", in {} components", summary.components);
  text += fmt::format("\nlinks      {}\n", summary.links);
  if (summary.p_min && summary.p_max) {
    text += fmt::format("p          {:.4g} to {:.4g}\n", *summary.p_min, *summary.p_max);
  }
  if (summary.fidelity_min && summary.fidelity_max && *summary.fidelity_min < 1) {
    text +=
        fmt::format("fidelity   {:.6g} to {:.6g}\n", *summary.fidelity_min, *summary.fidelity_max);
  }
  if (!summary.hardware.empty()) text += fmt::format("hardware   {}\n", summary.hardware);
  text += fmt::format("snapshots  {}\n", snapshots_text(summary));
  if (summary.demands.size() > 1) return text + demands_text(summary.demands);
  if (!summary.source || !summary.target) {
    return text + fmt::format("terminals  none: other commands will need {} and {}\n",
                              mention("source"), mention("target"));
  }
  return text + fmt::format("terminals  {} and {}\n", in_quotes(*summary.source),
                            in_quotes(*summary.target));
}

std::string summary_json(const NetworkSummary& summary, const std::filesystem::path& file) {
  std::vector<JsonObject> demands;
  for (const NamedDemand& demand : summary.demands) {
    demands.emplace_back()
        .add("source", demand.source)
        .add("target", demand.target)
        .add("weight", demand.weight);
  }
  return JsonObject()
      .add("file", file.string())
      .add("nodes", summary.nodes)
      .add("links", summary.links)
      .add("components", summary.components)
      .add("source", summary.source)
      .add("target", summary.target)
      .add("p_min", summary.p_min)
      .add("p_max", summary.p_max)
      .add("snapshots", summary.snapshots)
      .add("log10_snapshots", summary.log10_snapshots)
      .add("demands", demands)
      .add("fidelity_min", summary.fidelity_min)
      .add("fidelity_max", summary.fidelity_max)
      .line();
}

}  // namespace entcap
