// What an output says about the question that it answers, and about each of its demands.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "entcap/capacity.hpp"
#include "support/json_text.hpp"

namespace entcap {

/// Adds `unit`, `measure` and `slots`.
void add_unit_fields(JsonObject& json, const Question& question);
/// For each demand, an object with its `source`, `target` and `weight`.
std::vector<JsonObject> demand_objects(const Network& network);
/// Adds the fields of a capacity that depend on the question: the units, the rates per second, the
/// objective, the demands with their rates, and the schedule.
void add_question_fields(JsonObject& json, const Question& question, const CapacityResult& result);

/// The value, and the interval of an estimate in brackets.
std::string rate_text(const std::optional<Figure>& rate);
/// Whether the capacity is something else than the rate of the only demand.
bool has_weighted_demands(const Network& network);
/// Such as "Delft - Zwolle".
std::string users_of(const Network& network, std::size_t demand);

/// Lines for the measure and the limits, the block and the objective, where they are not the
/// defaults.
std::string question_lines(const Question& question);
/// The tables of the demands' rates and of the schedule; empty for one demand of weight 1.
std::string demand_tables(const Question& question, const CapacityResult& result);

}  // namespace entcap
