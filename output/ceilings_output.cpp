#include "entcap/ceilings_output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "entcap/mention.hpp"
#include "entcap/quantities.hpp"
#include "output/direct_output.hpp"
#include "output/fields.hpp"
#include "output/figures.hpp"
#include "output/question_output.hpp"
#include "output/text_table.hpp"

namespace entcap {
namespace {

struct CeilingKind {
  Ceiling Ceilings::*member;
  const char* name;
  const char* unit;
  const char* assumption;
};

constexpr std::array<CeilingKind, 3> ceiling_kinds{{
    {&Ceilings::direct, "direct", "ebits", "one route, with no repeater (PLOB)"},
    {&Ceilings::memory, "memory", "pairs",
     "these links and swaps, and perfect memories (Dai, Peng and Win)"},
    {&Ceilings::network, "network", "ebits", "these fibres, under any protocol (Pirandola)"},
}};

std::string ceiling_text(const Ceiling& ceiling, double slot_time) {
  constexpr int digits = 10;
  if (!ceiling.value) return "none";
  const double value = *ceiling.value / slot_time;
  if (std::isinf(value)) return "infinite";
  return ceiling.exact ? fmt::format("{:.{}g}", value, digits)
                       : "at most " + rounded(value, digits, 1);
}

std::vector<std::string> notes_on(const Ceilings& ceilings) {
  std::vector<std::string> notes;
  for (const CeilingKind& kind : ceiling_kinds) {
    const std::string& note = (ceilings.*kind.member).note;
    if (!note.empty() && std::ranges::count(notes, note) == 0) notes.push_back(note);
  }
  return notes;
}

}  // namespace

std::string ceilings_text(const Question& question, const Ceilings& ceilings) {
  const std::optional<double>& slot_time = question.block.slot_time;
  const CapacityResult rate = as_rate(question, ceilings.result);
  std::string text =
      labelled("Rate", capacity_headline(rate, rate_unit_of(question.value.measure)));
  if (const auto& interval = rate.interval) {
    text += labelled(
        interval->proven ? "Proven" : fmt::format("{:g}% interval", 100 * interval->confidence),
        range_text(interval->low, interval->high));
  }
  text += per_second_line(question, rate) + question_lines(question);
  if (const std::optional<double>& direct = ceilings.direct.value)
    text += labelled("Direct ceiling", verdict_on_direct(question, rate, *direct));

  TextTable table{{"Ceiling", "Per slot"}};
  if (slot_time) table.back().emplace_back("Per second");
  table.back().insert(table.back().end(), {"In", "The most that is possible with"});
  for (const CeilingKind& kind : ceiling_kinds) {
    table.push_back({kind.name, ceiling_text(ceilings.*kind.member, 1)});
    if (slot_time) table.back().push_back(ceiling_text(ceilings.*kind.member, *slot_time));
    table.back().insert(table.back().end(), {kind.unit, kind.assumption});
  }
  text += '\n' + aligned(table);
  for (const std::string& note : notes_on(ceilings)) text += "\nNote: " + note + ".\n";
  if (!rate.exact && rate.stop == Stop::time_limit)
    text += "\nFor a narrower rate, raise " + mention("time_limit") + ".\n";
  return text;
}

std::string ceilings_json(const Question& question, const Ceilings& ceilings) {
  const std::optional<double>& slot_time = question.block.slot_time;
  JsonObject json = capacity_fields(ceilings.result);
  add_question_fields(json, question, ceilings.result);
  json.add("direct_bound", ceilings.direct.value);
  const CapacityResult rate = as_rate(question, ceilings.result);
  add_figure(json, "rate",
             rate.capacity ? std::optional(Figure{*rate.capacity, rate.interval}) : std::nullopt);
  json.add("rate_lower", rate.lower).add("rate_upper", rate.upper);
  for (const CeilingKind& kind : ceiling_kinds) {
    const std::optional<double>& value = (ceilings.*kind.member).value;
    json.add(kind.name, value);
    if (slot_time)
      json.add(fmt::format("{}_per_second", kind.name),
               value ? JsonValue(*value / *slot_time) : JsonValue());
  }
  return json.add("memory_exact", ceilings.memory.exact).add("notes", notes_on(ceilings)).line();
}

}  // namespace entcap
