#include "entcap/planning_output.hpp"

#include <fmt/core.h>

#include "output/fields.hpp"
#include "output/figures.hpp"
#include "output/question_output.hpp"

namespace entcap {
namespace {

JsonValue value_json(const PlanOptions& options, const std::optional<PlanPoint>& point) {
  if (!point) return {};
  return options.vary == Varied::channels ? JsonValue(static_cast<int>(point->value))
                                          : JsonValue(point->value);
}

std::string setting_text(const PlanOptions& options, const PlanPoint& point) {
  return fmt::format("{} = {}", name_of(options.vary), point.value);
}

std::string point_text(const PlanOptions& options, const PlanPoint& point) {
  const std::optional<Interval>& interval = point.result.interval;
  return fmt::format("{}: {}{}", setting_text(options, point), capacity_headline(point.result, ""),
                     interval ? ", from " + range_text(interval->low, interval->high) : "");
}

std::string answer_text(const PlanOptions& options, const Requirement& found) {
  const char* best = options.vary == Varied::length_scale ? "largest" : "least";
  if (found.impossible) return fmt::format("no value of {} reaches it", name_of(options.vary));
  if (!found.reached) return "no value was shown to reach it";
  if (!found.settled) return setting_text(options, *found.reached) + " is enough";
  if (!found.falls_short && options.vary != Varied::channels)
    return fmt::format("every value of {} reaches it", name_of(options.vary));
  return fmt::format("{} is the {} that reaches it", setting_text(options, *found.reached), best);
}

std::string doubt_text(const PlanOptions& options, const Requirement& found) {
  if (found.settled) return "";
  if (found.stop == Stop::interrupted) return "\nInterrupted: this is what was shown so far.\n";
  const Method method = options.capacity.method;
  const char* means =
      method == Method::exact || method == Method::bounds ? "The bounds" : "Sampling";
  const std::string which = found.reached && found.falls_short
                                ? fmt::format("the values between {} and {}",
                                              found.falls_short->value, found.reached->value)
                                : "the other values";
  return fmt::format("\n{} cannot tell whether {} reach it. {}\n", means, which,
                     found.stop == Stop::gap ? "A lower --gap narrows that."
                                             : "A longer --time-limit narrows that.");
}

}  // namespace

std::string requirement_text(const PlanOptions& options, const Requirement& requirement) {
  std::string text =
      labelled("Wanted", fmt::format("{} {}", options.reach, rate_unit_of(options.value.measure))) +
      question_lines(requirement.question) + labelled("Answer", answer_text(options, requirement));
  if (requirement.reached) text += labelled("Enough", point_text(options, *requirement.reached));
  if (requirement.falls_short)
    text += labelled("Too little", point_text(options, *requirement.falls_short));
  const CapacityOptions& how = options.capacity;
  if (requirement.reached || requirement.falls_short) {
    text += labelled(
        "Certainty",
        requirement.certain ? "these rest on exact values or certain bounds"
        : how.risk          ? fmt::format("wrong with probability {:g} at most", *how.risk)
                   : fmt::format("{:g}% confidence, over all runs together", 100 * how.confidence));
  }
  for (const auto& point : {requirement.reached, requirement.falls_short}) {
    if (!point || !point->result.interval || point->result.interval->allows_for_unseen) continue;
    text += labelled("Caution", "an interval may miss rare, valuable outcomes that no sample met");
    break;
  }
  return text +
         labelled("Method",
                  fmt::format("{} runs in {:.3g} s", requirement.runs, requirement.seconds)) +
         doubt_text(options, requirement);
}

std::string requirement_json(const PlanOptions& options, const Requirement& requirement) {
  const auto result_json = [&](const std::optional<PlanPoint>& point) {
    return point ? JsonValue(answer_fields(requirement.question, point->result)) : JsonValue();
  };
  return JsonObject()
      .add("vary", name_of(options.vary))
      .add("value", value_json(options, requirement.reached))
      .add("result", result_json(requirement.reached))
      .add("reach", options.reach)
      .add("settled", requirement.settled)
      .add("certain", requirement.certain)
      .add("impossible", requirement.impossible)
      .add("short_value", value_json(options, requirement.falls_short))
      .add("short_result", result_json(requirement.falls_short))
      .add("stop", name_of(requirement.stop))
      .add("runs", requirement.runs)
      .add("seconds", requirement.seconds)
      .line();
}

}  // namespace entcap
