#include "cli/routing_output.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "pictures/markup.hpp"

namespace entcap::cli {
namespace {

using Json = nlohmann::ordered_json;

std::optional<double> share_of_optimum(const RoutingReport& report) {
  if (!report.optimum || *report.optimum == 0) return std::nullopt;
  return report.routing.capacity / *report.optimum;
}

const std::string& neighbour(const Network& network, std::size_t node, std::size_t link) {
  return network.nodes()[network.links()[link].other(node)].id;
}

std::vector<std::string> ids_along(const Network& network, const Path& path) {
  std::vector<std::string> ids;
  ids.reserve(path.nodes.size());
  for (const std::size_t node : path.nodes) ids.push_back(network.nodes()[node].id);
  return ids;
}

std::string verdict(const RoutingReport& report) {
  if (report.policy == "optimal" && report.routing.optimal) return "optimal";
  if (!report.optimum) {
    return fmt::format("{}; the optimum is at most {}",
                       report.policy == "optimal" ? "not proven optimal" : report.policy,
                       report.routing.upper);
  }
  const auto share = share_of_optimum(report);
  if (!share) return report.policy + "; the optimum is 0 too";
  return fmt::format("{}: {:.2f}% of the optimum, {:.10g}",
                     report.policy == "optimal" ? "not optimal" : report.policy, 100 * *share,
                     *report.optimum);
}

}  // namespace

std::string routing_json(const Network& network, const RoutingReport& report) {
  const auto or_null = [](const std::optional<double>& value) {
    return value ? Json(*value) : Json();
  };
  Json json = {{"capacity", report.routing.capacity},
               {"optimal", report.routing.optimal},
               {"upper", report.routing.upper},
               {"policy", report.policy},
               {"optimum", or_null(report.optimum)},
               {"share_of_optimum", or_null(share_of_optimum(report))},
               {"paths", Json::array()},
               {"swaps", Json::array()}};
  for (const Path& path : report.routing.paths) {
    json["paths"].push_back({{"nodes", ids_along(network, path)},
                             {"links", path.links},
                             {"gain", path.gain},
                             {"count", path.count}});
  }
  for (const Swap& swap : swaps(report.routing)) {
    json["swaps"].push_back({{"node", network.nodes()[swap.node].id},
                             {"from", neighbour(network, swap.node, swap.in_link)},
                             {"to", neighbour(network, swap.node, swap.out_link)},
                             {"links", {swap.in_link, swap.out_link}},
                             {"count", swap.count}});
  }
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

std::string routing_text(const Network& network, const RoutingReport& report) {
  const Routing& routing = report.routing;
  std::string text =
      fmt::format("capacity {:.10g} ebits ({})\n", routing.capacity, verdict(report));
  text += routing.paths.empty() ? "\nno paths\n" : "\npaths\n";
  for (const Path& path : routing.paths) {
    text += pictures::printable(fmt::format("  {} × gain {:<12.6g} {}  (links {})", path.count,
                                            path.gain, fmt::join(ids_along(network, path), " - "),
                                            fmt::join(path.links, ", "))) +
            '\n';
  }
  const std::vector<Swap> all_swaps = swaps(routing);
  if (!all_swaps.empty()) text += "\nswaps\n";
  for (const Swap& swap : all_swaps) {
    text += pictures::printable(fmt::format(
                "  at {}: {} × {} with {}  (links {}, {})", network.nodes()[swap.node].id,
                swap.count, neighbour(network, swap.node, swap.in_link),
                neighbour(network, swap.node, swap.out_link), swap.in_link, swap.out_link)) +
            '\n';
  }
  return text;
}

}  // namespace entcap::cli
