// Results in one line each, for logs, debuggers and the messages of failed tests.
#include <fmt/format.h>

#include <ostream>

#include "entcap/output.hpp"
#include "network/formats/text.hpp"
#include "output/fields.hpp"
#include "output/figures.hpp"

namespace entcap {

std::ostream& operator<<(std::ostream& out, const Interval& interval) {
  return out << fmt::format("{:g}% interval {}", 100 * interval.confidence,
                            range_text(interval.low, interval.high));
}

std::ostream& operator<<(std::ostream& out, const CapacityResult& result) {
  out << capacity_headline(result, "");
  if (result.interval) out << ", " << *result.interval;
  return out;
}

std::ostream& operator<<(std::ostream& out, const CapacityReport& report) {
  out << report.result;
  if (report.policy != Policy::optimal) out << "; " << policy_headline(report);
  return out;
}

std::ostream& operator<<(std::ostream& out, const Path& path) {
  std::string text = fmt::format("{} × {:.6g} through nodes", path.count, path.value());
  for (const std::size_t node : path.nodes) text += fmt::format(" {}", node);
  return out << text;
}

std::ostream& operator<<(std::ostream& out, const Routing& routing) {
  return out << RoutingReport{routing};
}

std::ostream& operator<<(std::ostream& out, const RoutingReport& report) {
  out << fmt::format("{:.10g} ({})", report.routing.capacity, routing_verdict(report));
  for (const Path& path : report.routing.paths) out << "; " << path;
  return out;
}

std::ostream& operator<<(std::ostream& out, const Upgrades& upgrades) {
  out << fmt::format("capacity {:.6g} ({})", upgrades.capacity.value,
                     upgrades.exact ? "exact" : "an estimate");
  if (!upgrades.links.empty()) {
    const LinkUpgrade& best = upgrades.links.front();
    out << fmt::format("; best link {}, with dC/dp = {:.6g}", best.link, best.by_p.value);
  }
  if (!upgrades.repeaters.empty()) {
    const RepeaterUpgrade& best = upgrades.repeaters.front();
    out << fmt::format("; best repeater {}, with dC/dq = {:.6g}", best.node, best.by_q.value);
  }
  return out;
}

std::ostream& operator<<(std::ostream& out, const Collection& collection) {
  return out << collection.result
             << fmt::format("; {}, {} unsettled", count_of(collection.models, "model"),
                            collection.unsettled.size());
}

}  // namespace entcap
