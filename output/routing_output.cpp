#include <fmt/format.h>
#include <fmt/ranges.h>

#include "entcap/output.hpp"
#include "network/valuation.hpp"
#include "output/fields.hpp"
#include "output/question_output.hpp"
#include "output/text_table.hpp"
#include "pictures/markup.hpp"

namespace entcap {
namespace {

/// A routing's links are those of in_one_slot(question), where each age may be a link of its own.
/// People know them by their places in the file.
class LinkNumbers {
 public:
  explicit LinkNumbers(const Question& question)
      : network_(question.network),
        ages_(ages_of(question)),
        places_(lists_fidelities(question) ? "pairs" : "ages") {}

  const std::string& neighbour(std::size_t node, std::size_t link) const {
    return network_.nodes().at(network_.links().at(link / ages_).other(node)).id;
  }

  std::vector<std::size_t> in_file(std::vector<std::size_t> links) const {
    for (std::size_t& link : links) link /= ages_;
    return links;
  }

  void add_ages(JsonObject& json, const std::vector<std::size_t>& links) const {
    if (ages_ > 1) json.add(places_, ages(links));
  }

  /// Such as "(links 0, 3; ages 2, 0)".
  std::string text(const std::vector<std::size_t>& links) const {
    return fmt::format(
        "(links {}{})", fmt::join(in_file(links), ", "),
        ages_ > 1 ? fmt::format("; {} {}", places_, fmt::join(ages(links), ", ")) : "");
  }

 private:
  std::vector<std::size_t> ages(std::vector<std::size_t> links) const {
    for (std::size_t& link : links) link %= ages_;
    return links;
  }

  const Network& network_;
  std::size_t ages_;
  /// What tells a link's counts apart: their ages, or their places in its list of pairs.
  const char* places_;
};

std::vector<std::string> ids_along(const Network& network, const Path& path) {
  std::vector<std::string> ids;
  ids.reserve(path.nodes.size());
  for (const std::size_t node : path.nodes) ids.push_back(network.nodes().at(node).id);
  return ids;
}

/// What each demand gets from the whole routing, with the measure and without its weight.
std::vector<double> delivered(const Network& network, const Routing& routing) {
  std::vector<double> sums(network.demands().size());
  for (const Path& path : routing.paths)
    sums.at(path.demand) += path.count * path.gain * path.quality;
  return sums;
}

std::string capacity_lines(const Question& question, const RoutingReport& report) {
  const std::string_view unit = unit_of(question.value.measure);
  const Block& block = question.block;
  const double per_slot = report.routing.capacity / block.slots;
  std::string text = fmt::format(
      "capacity {:.10g} {}{} ({})\n", report.routing.capacity, unit,
      block.slots > 1 ? fmt::format(" in the whole block of {} slots", block.slots) : "",
      routing_verdict(report));
  if (block.slots > 1) text += fmt::format("that is {:.10g} {} per time slot\n", per_slot, unit);
  if (block.slot_time)
    text += fmt::format("that is {:.10g} {} per second\n", per_slot / *block.slot_time, unit);
  return text;
}

std::string demand_lines(const Question& question, const Routing& routing) {
  const Network& network = question.network;
  if (!has_weighted_demands(network)) return "";
  const std::vector<double> sums = delivered(network, routing);
  TextTable table;
  for (std::size_t i = 0; i < sums.size(); ++i) {
    table.push_back({std::to_string(i), users_of(network, i),
                     fmt::format("weight {:g}", network.demands()[i].weight),
                     fmt::format("gets {:.10g} {}", sums[i], unit_of(question.value.measure))});
  }
  return "\ndemands, whose weighted sum is the capacity\n" + aligned(table) +
         (sums.size() > 1 && routing.optimal
              ? "  where routings tie, this split is one of several\n"
              : "");
}

std::string path_lines(const Question& question, const Routing& routing) {
  if (routing.paths.empty()) return "\nno paths\n";
  const Network& network = question.network;
  const LinkNumbers numbers(question);
  const bool gain_says_all = question.value.measure == Measure::pairs && is_noiseless(network) &&
                             ages_of(question) == 1 && !has_weighted_demands(network);
  std::string text = "\npaths\n";
  for (const Path& path : routing.paths) {
    std::string line = fmt::format("  {} × gain {:<12.6g} ", path.count, path.gain);
    if (!gain_says_all)
      line += fmt::format("fidelity {:<9.6g} value {:<12.6g} ", path.fidelity, path.value());
    if (network.demands().size() > 1) line += fmt::format("demand {}: ", path.demand);
    line +=
        fmt::format("{}  {}", fmt::join(ids_along(network, path), " - "), numbers.text(path.links));
    text += pictures::printable(line) + '\n';
  }
  return text;
}

std::string swap_lines(const Question& question, const Routing& routing) {
  const LinkNumbers numbers(question);
  std::string text;
  for (const Swap& swap : swaps(routing)) {
    text +=
        pictures::printable(fmt::format(
            "  at {}: {} × {} with {}  {}", question.network.nodes().at(swap.node).id, swap.count,
            numbers.neighbour(swap.node, swap.in_link), numbers.neighbour(swap.node, swap.out_link),
            numbers.text({swap.in_link, swap.out_link}))) +
        '\n';
  }
  return text.empty() ? "" : "\nswaps\n" + text;
}

}  // namespace

JsonObject routing_fields(const Question& question, const RoutingReport& report,
                          std::string_view policy) {
  const Network& network = question.network;
  const LinkNumbers numbers(question);
  std::vector<JsonObject> paths;
  for (const Path& path : report.routing.paths) {
    paths.emplace_back()
        .add("nodes", ids_along(network, path))
        .add("links", numbers.in_file(path.links))
        .add("gain", path.gain)
        .add("count", path.count)
        .add("fidelity", path.fidelity)
        .add("value", path.value())
        .add("demand", path.demand);
    numbers.add_ages(paths.back(), path.links);
  }
  std::vector<JsonObject> all_swaps;
  for (const Swap& swap : swaps(report.routing)) {
    all_swaps.emplace_back()
        .add("node", network.nodes().at(swap.node).id)
        .add("from", numbers.neighbour(swap.node, swap.in_link))
        .add("to", numbers.neighbour(swap.node, swap.out_link))
        .add("links", numbers.in_file({swap.in_link, swap.out_link}))
        .add("count", swap.count);
    numbers.add_ages(all_swaps.back(), {swap.in_link, swap.out_link});
  }
  const Block& block = question.block;
  const std::vector<double> sums = delivered(network, report.routing);
  std::vector<JsonObject> demands = demand_objects(network);
  for (std::size_t i = 0; i < demands.size(); ++i) {
    demands[i].add("rate", sums[i] / block.slots).add("delivered", sums[i]);
  }
  JsonObject json;
  json.add("capacity", report.routing.capacity)
      .add("optimal", report.routing.optimal)
      .add("upper", report.routing.upper)
      .add("policy", policy)
      .add("optimum", report.optimum)
      .add("share_of_optimum", report.share_of_optimum())
      .add("paths", paths)
      .add("swaps", all_swaps);
  add_unit_fields(json, question);
  const double per_slot = report.routing.capacity / block.slots;
  json.add("per_slot", per_slot);
  if (block.slot_time) json.add("per_second", per_slot / *block.slot_time);
  return json.add("demands", demands);
}

std::string routing_json(const Question& question, const RoutingReport& report) {
  return routing_fields(question, report, name_of(report.policy)).line();
}

std::string routing_text(const Question& question, const RoutingReport& report) {
  return capacity_lines(question, report) + demand_lines(question, report.routing) +
         path_lines(question, report.routing) + swap_lines(question, report.routing);
}

}  // namespace entcap
