#include "output/fields.hpp"

#include <fmt/format.h>

#include "entcap/quantities.hpp"
#include "output/figures.hpp"

namespace entcap {

std::string_view unit_of(Measure measure) {
  if (measure == Measure::pairs || measure == Measure::hashing) return "ebits";
  if (measure == Measure::bb84 || measure == Measure::six_state) return "secret bits";
  return measure == Measure::negativity ? "units of negativity" : "units of value";
}

std::string rate_unit_of(Measure measure) {
  return fmt::format("{} per time slot", unit_of(measure));
}

std::string labelled(std::string_view label, const std::string& text) {
  return fmt::format("{:<15}{}\n", label, text);
}

Figure per_second(Figure figure, double slot_time) {
  figure.value /= slot_time;
  if (figure.interval) {
    figure.interval->low /= slot_time;
    figure.interval->high /= slot_time;
  }
  return figure;
}

CapacityResult divided(CapacityResult result, double divisor) {
  if (result.capacity) {
    const Figure rate = per_second({*result.capacity, result.interval}, divisor);
    result.capacity = rate.value;
    result.interval = rate.interval;
  }
  result.lower /= divisor;
  result.upper /= divisor;
  return result;
}

std::string per_second_line(const Question& question, const CapacityResult& result) {
  if (!question.block.slot_time) return "";
  const std::string unit = fmt::format("{} per second", unit_of(question.value.measure));
  return labelled("Per second",
                  capacity_headline(divided(result, *question.block.slot_time), unit));
}

void add_figure(JsonObject& object, const std::string& name, const std::optional<Figure>& figure) {
  object.add(name, figure ? JsonValue(figure->value) : JsonValue())
      .add(name + "_interval", figure ? interval_json(figure->interval) : JsonValue());
}

JsonValue interval_json(const std::optional<Interval>& interval) {
  if (!interval) return {};
  return JsonObject()
      .add("low", interval->low)
      .add("high", interval->high)
      .add("confidence", interval->confidence)
      .add("allows_for_unseen", interval->allows_for_unseen)
      .add("proven", interval->proven);
}

JsonObject capacity_fields(const CapacityResult& result) {
  return JsonObject()
      .add("method", name_of(result.method))
      .add("exact", result.exact)
      .add("capacity", result.capacity)
      .add("lower", result.lower)
      .add("upper", result.upper)
      .add("interval", interval_json(result.interval))
      .add("full_snapshot_capacity", result.full_snapshot_capacity)
      .add("snapshots_solved", result.snapshots_solved)
      .add("samples", result.samples)
      .add("stop", name_of(result.stop))
      .add("seconds", result.seconds);
}

std::string capacity_headline(const CapacityResult& result, std::string_view unit) {
  const auto worded = [&](const std::string& value, std::string_view sense) {
    return fmt::format("{}{}{} ({})", value, unit.empty() ? "" : " ", unit, sense);
  };
  if (!result.capacity) {
    return worded("from " + range_text(result.lower, result.upper), "certain bounds");
  }
  if (result.upper > 0 && result.upper < 1e-290) {
    return worded("less than 1e-290", "above 0, but too small to compute");
  }
  if (!result.interval) return worded(fmt::format("{:.12g}", *result.capacity), "exact");
  const int digits = digits_for(result.interval->low, result.interval->high);
  return worded(fmt::format("about {:.{}g}", *result.capacity, digits), "an estimate");
}

std::string policy_headline(const CapacityReport& report) {
  const std::optional<double> share = report.share_of_optimum();
  if (!share || !report.optimum) return std::string(name_of(report.policy));
  const bool exact = report.result.exact && report.optimum->exact;
  const std::optional<Figure>& paired = report.result.paired_share;
  return fmt::format("{}: {}", name_of(report.policy),
                     share_text(paired.value_or(Figure{*share}), exact));
}

std::string share_text(const Figure& share, bool exact) {
  if (!share.interval) {
    return fmt::format("{}{:.{}f}% of the optimum", exact ? "" : "about ", 100 * share.value,
                       exact ? 2 : 1);
  }
  const Interval& interval = *share.interval;
  const int digits = digits_for(interval.low, interval.high);
  return fmt::format("about {:.{}g}% of the optimum ({}% to {}%)", 100 * share.value, digits,
                     rounded(100 * interval.low, digits, -1),
                     rounded(100 * interval.high, digits, 1));
}

std::string routing_verdict(const RoutingReport& report) {
  const bool aims_at_optimum = report.policy == Policy::optimal;
  const std::string_view policy = name_of(report.policy);
  if (aims_at_optimum && report.routing.optimal) return "optimal";
  if (!report.optimum) {
    return fmt::format("{}; the optimum is at most {}",
                       aims_at_optimum ? "not proven optimal" : policy, report.routing.upper);
  }
  const std::optional<double> share = report.share_of_optimum();
  if (!share) return fmt::format("{}; the optimum is 0 too", policy);
  return fmt::format("{}: {:.2f}% of the optimum, {:.10g}",
                     aims_at_optimum ? "not optimal" : policy, 100 * *share, *report.optimum);
}

}  // namespace entcap
