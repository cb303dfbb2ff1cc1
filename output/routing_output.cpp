#include <fmt/format.h>

#include "entcap/output.hpp"
#include "output/fields.hpp"
#include "pictures/markup.hpp"

namespace entcap {
namespace {

const std::string& neighbour(const Network& network, std::size_t node, std::size_t link) {
  return network.nodes().at(network.links().at(link).other(node)).id;
}

std::vector<std::string> ids_along(const Network& network, const Path& path) {
  std::vector<std::string> ids;
  ids.reserve(path.nodes.size());
  for (const std::size_t node : path.nodes) ids.push_back(network.nodes().at(node).id);
  return ids;
}

}  // namespace

std::string routing_json(const Question& question, const RoutingReport& report) {
  const Network& network = question.network;
  std::vector<JsonObject> paths;
  for (const Path& path : report.routing.paths) {
    paths.emplace_back()
        .add("nodes", ids_along(network, path))
        .add("links", path.links)
        .add("gain", path.gain)
        .add("count", path.count);
  }
  std::vector<JsonObject> all_swaps;
  for (const Swap& swap : swaps(report.routing)) {
    all_swaps.emplace_back()
        .add("node", network.nodes().at(swap.node).id)
        .add("from", neighbour(network, swap.node, swap.in_link))
        .add("to", neighbour(network, swap.node, swap.out_link))
        .add("links", std::vector{swap.in_link, swap.out_link})
        .add("count", swap.count);
  }
  return JsonObject()
      .add("capacity", report.routing.capacity)
      .add("optimal", report.routing.optimal)
      .add("upper", report.routing.upper)
      .add("policy", name_of(report.policy))
      .add("optimum", report.optimum)
      .add("share_of_optimum", report.share_of_optimum())
      .add("paths", paths)
      .add("swaps", all_swaps)
      .line();
}

std::string routing_text(const Question& question, const RoutingReport& report) {
  const Network& network = question.network;
  const Routing& routing = report.routing;
  const std::string_view unit = unit_of(question.value.measure);
  std::string text = fmt::format("capacity {:.10g}{}{} ({})\n", routing.capacity,
                                 unit.empty() ? "" : " ", unit, routing_verdict(report));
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

}  // namespace entcap
