#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "entcap/convert.hpp"
#include "network/formats/text.hpp"
#include "network/reach.hpp"
#include "network/snapshots.hpp"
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

}  // namespace

NetworkSummary summary_of(const Network& network) {
  NetworkSummary summary{.nodes = network.nodes().size(),
                         .links = network.links().size(),
                         .components = components(network).size(),
                         .log10_snapshots = log10_snapshot_count(network)};
  if (network.has_terminals()) {
    summary.source = network.nodes()[network.source()].id;
    summary.target = network.nodes()[network.target()].id;
  }
  if (summary.log10_snapshots <= 15) summary.snapshots = 1;
  for (const Link& link : network.links()) {
    summary.p_min = std::min(summary.p_min.value_or(link.p), link.p);
    summary.p_max = std::max(summary.p_max.value_or(link.p), link.p);
    if (summary.snapshots) *summary.snapshots *= link.channels + 1;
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
  text += fmt::format("snapshots  {}\n", snapshots_text(summary));
  if (!summary.source || !summary.target) {
    return text + "terminals  none: other commands will need --source and --target\n";
  }
  return text + fmt::format("terminals  {} and {}\n", in_quotes(*summary.source),
                            in_quotes(*summary.target));
}

std::string summary_json(const NetworkSummary& summary, const std::filesystem::path& file) {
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
      .line();
}

}  // namespace entcap
