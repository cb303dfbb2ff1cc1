#include "cli/network_summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "network/formats/text.hpp"
#include "network/reach.hpp"
#include "network/snapshots.hpp"

namespace entcap::cli {
namespace {

/// The network must have a link.
std::pair<double, double> p_range(const Network& network) {
  const auto [least, most] =
      std::minmax_element(network.links().begin(), network.links().end(),
                          [](const Link& a, const Link& b) { return a.p < b.p; });
  return {least->p, most->p};
}

/// The number of snapshots, if it is small enough for every JSON reader to keep it exact.
std::optional<std::uint64_t> snapshot_count(const Network& network) {
  if (log10_snapshot_count(network) > 15) return std::nullopt;
  std::uint64_t count = 1;
  for (const Link& link : network.links()) count *= link.channels + 1;
  return count;
}

std::string snapshots_text(const Network& network) {
  if (const auto count = snapshot_count(network)) return std::to_string(*count);
  const double digits = log10_snapshot_count(network);
  // Anything from 9.95 up would be printed as 10.0.
  const double exponent = std::floor(digits - std::log10(0.995));
  return fmt::format("about {:.1f}e{:.0f}", std::pow(10, digits - exponent), exponent);
}

}  // namespace

std::string summary_text(const Network& network, const std::string& file) {
  std::string text = fmt::format("wrote      {}\nnodes      {}", file, network.nodes().size());
  if (const std::size_t parts = components(network).size(); parts > 1) {
    text += fmt::format(", in {} components", parts);
  }
  text += fmt::format("\nlinks      {}\n", network.links().size());
  if (!network.links().empty()) {
    const auto [least, most] = p_range(network);
    text += fmt::format("p          {:.4g} to {:.4g}\n", least, most);
  }
  text += fmt::format("snapshots  {}\n", snapshots_text(network));
  if (!network.has_terminals()) {
    return text + "terminals  none: other commands will need --source and --target\n";
  }
  return text + fmt::format("terminals  {} and {}\n",
                            in_quotes(network.nodes()[network.source()].id),
                            in_quotes(network.nodes()[network.target()].id));
}

std::string summary_json(const Network& network, const std::string& file) {
  nlohmann::ordered_json json;
  json["file"] = file;
  json["nodes"] = network.nodes().size();
  json["links"] = network.links().size();
  json["components"] = components(network).size();
  for (const char* key : {"source", "target", "p_min", "p_max", "snapshots"}) json[key] = nullptr;
  if (network.has_terminals()) {
    json["source"] = network.nodes()[network.source()].id;
    json["target"] = network.nodes()[network.target()].id;
  }
  if (!network.links().empty()) {
    json["p_min"] = p_range(network).first;
    json["p_max"] = p_range(network).second;
  }
  if (const auto count = snapshot_count(network)) json["snapshots"] = *count;
  json["log10_snapshots"] = log10_snapshot_count(network);
  return json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + "\n";
}

}  // namespace entcap::cli
