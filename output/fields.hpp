// What several outputs have in common.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "entcap/beside_optimum.hpp"
#include "support/json_text.hpp"

namespace entcap {

/// The unit of a snapshot's capacity, such as "ebits".
std::string_view unit_of(Measure measure);
/// The unit of a capacity, such as "ebits per time slot".
std::string rate_unit_of(Measure measure);

/// One line of a result, with its label in a column of its own.
std::string labelled(std::string_view label, const std::string& text);
/// A figure per slot, as one per second.
Figure per_second(Figure figure, double slot_time);
/// With its capacity, its interval and its bounds in a unit that is `divisor` times as large.
CapacityResult divided(CapacityResult result, double divisor);
/// Empty without a slot time.
std::string per_second_line(const Question& question, const CapacityResult& result);

/// Adds `name`, which is null for no figure, and `name_interval`, which is null for an exact one.
void add_figure(JsonObject& object, const std::string& name, const std::optional<Figure>& figure);
/// Null for no interval.
JsonValue interval_json(const std::optional<Interval>& interval);
JsonObject capacity_fields(const CapacityResult& result);
/// Those fields, and the question's.
JsonObject answer_fields(const Question& question, const CapacityResult& result);
JsonObject routing_fields(const Question& question, const RoutingReport& report,
                          std::string_view policy);

/// The value to as many digits as it is known, then the unit unless that is empty, and then in what
/// sense the value holds.
std::string capacity_headline(const CapacityResult& result, std::string_view unit);
/// Such as "97.20% of the optimum".
std::string share_text(const Figure& share, bool exact);
/// Such as "greedy: 97.20% of the optimum".
std::string policy_headline(const CapacityReport& report);
/// Such as "optimal", or "greedy: 97.20% of the optimum, 1.44".
std::string routing_verdict(const RoutingReport& report);

}  // namespace entcap
