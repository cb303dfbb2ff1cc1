#include <cmath>

#include <fmt/format.h>

#include "entcap/ceilings.hpp"
#include "entcap/mention.hpp"
#include "entcap/methods.hpp"
#include "entcap/output.hpp"
#include "entcap/quantities.hpp"
#include "output/direct_output.hpp"
#include "output/fields.hpp"
#include "output/figures.hpp"
#include "output/question_output.hpp"

namespace entcap {
namespace {

std::string direct_line(const Question& question, const CapacityResult& result) {
  const std::optional<double> direct = direct_ceiling(question.network).value;
  if (!direct) return "";
  return labelled("Direct ceiling",
                  fmt::format("{:.6g} with no repeater; {}", *direct,
                              verdict_on_direct(question, as_rate(question, result), *direct)));
}

}  // namespace

JsonObject answer_fields(const Question& question, const CapacityResult& result) {
  JsonObject json = capacity_fields(result);
  add_question_fields(json, question, result);
  return json.add("direct_bound", direct_ceiling(question.network).value);
}

std::string capacity_json(const Question& question, const CapacityReport& report) {
  JsonObject json = capacity_fields(report.result);
  if (report.optimum) {
    json.add("policy", name_of(report.policy))
        .add("share_of_optimum", report.share_of_optimum())
        .add("optimum", answer_fields(question, *report.optimum))
        .add("share_interval",
             interval_json(report.result.paired_share.value_or(Figure{}).interval));
  }
  if (report.ranks > 1) json.add("ranks", report.ranks).add("work_seconds", report.work_seconds);
  add_question_fields(json, question, report.result);
  return json.add("direct_bound", direct_ceiling(question.network).value).line();
}

std::string capacity_text(const Question& question, const CapacityReport& report) {
  const CapacityResult& result = report.result;
  const std::string unit = rate_unit_of(question.value.measure);
  std::string text = labelled("Capacity", capacity_headline(result, unit));
  if (const auto& interval = result.interval) {
    text += labelled(
        interval->proven ? "Proven" : fmt::format("{:g}% interval", 100 * interval->confidence),
        fmt::format("{}, from {} samples{}", range_text(interval->low, interval->high),
                    grouped(result.samples),
                    interval->proven
                        ? fmt::format(" (fails with probability {:g} at most)", interval->risk)
                        : ""));
    if (!interval->allows_for_unseen) {
      text +=
          labelled("Caution", "the interval may miss rare, valuable outcomes that no sample met");
    }
    text +=
        labelled("Bounds", range_text(result.lower, result.upper) + " (these hold with certainty)");
  } else if (!result.exact && result.upper > 0) {
    text += labelled("Gap", fmt::format("{:.3g}% of the upper bound",
                                        100 * (result.upper - result.lower) / result.upper));
  }
  text += per_second_line(question, result) + question_lines(question);
  if (report.optimum) {
    text += labelled("Policy", policy_headline(report));
    text += labelled("Optimum", capacity_headline(*report.optimum, unit));
  }
  text += direct_line(question, result);
  if (result.full_snapshot_capacity) {
    text += labelled("Every link up", fmt::format("{:.12g}", *result.full_snapshot_capacity));
  }
  return text +
         labelled("Method",
                  fmt::format("{}: {} snapshots solved in {:.3g} s", name_of(result.method),
                              grouped(result.snapshots_solved), result.seconds)) +
         demand_tables(question, result);
}

namespace {

std::string advice_on_limits(const CapacityResult& result, Method asked) {
  const std::string time_limit = mention("time_limit");
  if (result.stop == Stop::interrupted) return "Interrupted: this is the best result so far.";
  if (result.stop == Stop::memory_limit) {
    return fmt::format("The memory limit came first. Raise {}, or use {}.", mention("memory_limit"),
                       mention("method", "bounds"));
  }
  if (info_of(asked).takes_samples && !result.capacity && result.stop == Stop::time_limit) {
    return "The time limit came before the first sample, so there is no estimate. Raise " +
           time_limit + ".";
  }
  if (asked == Method::automatic && result.stop != Stop::finished) {
    // An attempt's pace is a rough guide, so only a moderate wait is suggested.
    constexpr double longest_wait = 3600;
    const bool in_reach = result.seconds_for_exact.value_or(HUGE_VAL) < longest_wait;
    return fmt::format("{}{}",
                       result.stop == Stop::gap
                           ? "The estimate reached the gap, which is 0.01% unless set. For "
                             "more digits, lower " +
                                 mention("gap") + " (0 uses all the time)."
                           : "An exact value was out of reach within the time limit. A "
                             "longer " +
                                 time_limit + " narrows the result.",
                       in_reach ? "\n" + mention("method", "exact") +
                                      " spends all the time on an exact value, which may be enough."
                                : "");
  }
  if (info_of(asked).must_be_exact) {
    const std::string way_out = mention("method", "auto") + " gives bounds and an estimate.";
    if (result.stop == Stop::time_limit) {
      return "The time limit came before the exact value. Raise " + time_limit +
             " (inf for none). With\n" + mention("checkpoint", "FILE") +
             ", the same command goes on where it stopped.\n" + way_out;
    }
    if (result.stop == Stop::unproven) {
      return "Some snapshot could not be proven optimal, so the value is not exact.\n" + way_out;
    }
    return "The network is too large for this method in a reasonable time.\n" + way_out;
  }
  if (result.stop == Stop::too_large) {
    return "The network is too large for tighter bounds. " + mention("method", "sample") +
           " gives an estimate.";
  }
  if (result.stop == Stop::time_limit) return "For a narrower result, raise " + time_limit + ".";
  if (result.stop == Stop::gap) return "For a narrower result, lower " + mention("gap") + ".";
  return fmt::format("For a narrower result, raise {}.",
                     mention(info_of(asked).takes_samples ? "samples" : "snapshots"));
}

}  // namespace

std::string capacity_advice(const CapacityResult& result, Method asked) {
  return capacity_advice_under({.method = asked}, result);
}

std::string capacity_advice_under(const CapacityOptions& options, const CapacityResult& result) {
  if (result.exact) return "";
  const Method asked = options.method;
  constexpr double wide_gap = 0.05;
  const bool wide = result.upper - result.lower > wide_gap * result.upper;
  std::string advice = advice_on_limits(result, asked);
  // A proven interval is wider than the usual one, and cannot stand in for samples that are
  // missing.
  const bool sampling_failed =
      info_of(asked).takes_samples &&
      (!result.interval || result.interval->proven ||
       4 * (result.interval->high - result.interval->low) > result.upper - result.lower);
  if (!wide || result.stop == Stop::interrupted || sampling_failed) return advice;
  return fmt::format(
      "{}\nThe certain bounds are wide. {}{} gives far tighter ones, which fail once in a "
      "billion runs at most.",
      advice, info_of(asked).takes_samples ? "" : mention("method", "sample") + " ",
      mention("risk", "1e-9"));
}

}  // namespace entcap
