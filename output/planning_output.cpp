#include "entcap/planning_output.hpp"

#include <fmt/format.h>

#include "entcap/mention.hpp"
#include "network/formats/text.hpp"
#include "output/fields.hpp"
#include "output/figures.hpp"
#include "output/question_output.hpp"

namespace entcap {
namespace {

bool varies_count(const PlanOptions& options) {
  return options.vary == Varied::channels || options.vary == Varied::memories;
}

bool varies_time(const PlanOptions& options) {
  return options.vary == Varied::lifetime || options.vary == Varied::coherence;
}

JsonValue value_json(const PlanOptions& options, const std::optional<PlanPoint>& point) {
  if (!point) return {};
  return varies_count(options) ? JsonValue(static_cast<int>(point->value))
                               : JsonValue(point->value);
}

std::string setting_text(const PlanOptions& options, const PlanPoint& point) {
  std::string text = fmt::format("{} = {}", name_of(options.vary), point.value);
  if (!varies_time(options)) return text;
  const std::optional<double>& slot_time = options.block.slot_time;
  return text + " slots" + (slot_time ? fmt::format(" ({:.7g} s)", point.value * *slot_time) : "");
}

std::string point_text(const PlanOptions& options, const PlanPoint& point) {
  CapacityResult result = point.result;
  // Where the certain bounds decide, they are what the answer rests on.
  if (!result.exact && (result.lower >= options.reach || result.upper < options.reach))
    result.capacity.reset();
  const std::optional<Interval> interval = result.capacity ? result.interval : std::nullopt;
  return fmt::format(
      "{}: {}{}{}", setting_text(options, point), capacity_headline(result, ""),
      interval ? ", in the interval " + range_text(interval->low, interval->high) : "",
      interval && !interval->allows_for_unseen
          ? ", which may miss rare, valuable outcomes that no sample met"
          : "");
}

std::string wanted_text(const PlanOptions& options) {
  const std::optional<double>& slot_time = options.block.slot_time;
  return fmt::format(
      "{} {}{}", options.reach, rate_unit_of(options.value.measure),
      slot_time ? fmt::format(", or {:g} per second", options.reach / *slot_time) : "");
}

std::string answer_text(const PlanOptions& options, const Requirement& found) {
  const char* best = options.vary == Varied::length_scale ? "largest" : "least";
  if (found.impossible && found.falls_short && options.vary == Varied::channels)
    return fmt::format("no number of channels up to {} reaches it", found.falls_short->value);
  if (found.impossible) return fmt::format("no value of {} reaches it", name_of(options.vary));
  if (!found.reached) return "no value was shown to reach it";
  if (!found.settled) return setting_text(options, *found.reached) + " is enough";
  if (!found.falls_short && !varies_count(options))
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
  if (found.stop != Stop::gap && found.stop != Stop::time_limit &&
      found.stop != Stop::interrupted) {
    return fmt::format("\n{} cannot tell whether {} reach it, in any time. Try {}.\n", means, which,
                       mention("method", "sample"));
  }
  if (found.stop != Stop::gap) {
    return fmt::format("\nWithin the time limit, {} cannot tell whether {} reach it. Raise {}.\n",
                       lower_case(means), which, mention("time_limit"));
  }
  return fmt::format("\n{} cannot tell whether {} reach it. A lower {} narrows that.\n", means,
                     which, mention("gap"));
}

}  // namespace

std::string requirement_text(const PlanOptions& options, const Requirement& requirement) {
  PlanOptions timed = options;
  if (options.block.has_auto_slot_time)
    timed.block.slot_time = requirement.question.block.slot_time;
  std::string text = labelled("Wanted", wanted_text(timed)) + question_lines(requirement.question) +
                     labelled("Answer", answer_text(timed, requirement));
  if (requirement.reached) text += labelled("Enough", point_text(timed, *requirement.reached));
  if (requirement.falls_short)
    text += labelled("Too little", point_text(timed, *requirement.falls_short));
  const CapacityOptions& how = options.capacity;
  if (requirement.reached || requirement.falls_short) {
    text += labelled(
        "Certainty",
        requirement.certain ? "these rest on exact values or certain bounds"
        : how.risk          ? fmt::format("wrong with probability {:g} at most", *how.risk)
                   : fmt::format("{:g}% confidence, over all runs together", 100 * how.confidence));
  }
  return text +
         labelled("Method", fmt::format("{} in {:.3g} s", count_of(requirement.runs, "run"),
                                        requirement.seconds)) +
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
