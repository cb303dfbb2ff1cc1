#include "experiments/ranges.hpp"

#include <fmt/format.h>

#include <cmath>

#include "experiments/variables.hpp"
#include "network/formats/text.hpp"
#include "network/times.hpp"

namespace entcap::experiments {
namespace {

bool is_logarithmic(const Value& range) {
  const Value* scale = range.find("scale");
  if (scale == nullptr || scale->text() == "linear") return false;
  if (scale->text() == "log") return true;
  scale->fail("scale must be linear or log, but is " + in_quotes(scale->text()));
}

std::vector<double> by_step(const Value& step, double from, double to) {
  const double size = step.number(0);
  if (size == 0 || std::abs(to - from) / size >= max_points) {
    step.fail(fmt::format("the step is so small that it gives over {} values", max_points));
  }
  std::vector<double> numbers(static_cast<std::size_t>(std::abs(to - from) / size + 1e-9) + 1);
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    numbers[i] = from + std::copysign(size, to - from) * static_cast<double>(i);
    // A descent to 0 may miss it by a rounding error.
    if (i > 0 && numbers[i] < 1e-9 * size) numbers[i] = 0;
  }
  return numbers;
}

std::vector<double> range_numbers(const Value& range) {
  const double from = range.at("from").number(0);
  const double to = range.at("to").number(0);
  const bool logarithmic = is_logarithmic(range);
  if (logarithmic && (from == 0 || to == 0)) range.fail("a logarithmic range cannot reach 0");
  if (const Value* step = range.find("step")) {
    if (range.find("steps") != nullptr) step->fail("a range takes step or steps, but not both");
    if (logarithmic) step->fail("a logarithmic range takes steps, the number of values");
    return by_step(*step, from, to);
  }
  std::vector<double> numbers(range.at("steps").whole(from == to ? 1 : 2, max_points), from);
  for (std::size_t i = 1; i < numbers.size(); ++i) {
    const double share = static_cast<double>(i) / static_cast<double>(numbers.size() - 1);
    numbers[i] = logarithmic ? std::pow(from, 1 - share) * std::pow(to, share)
                             : (1 - share) * from + share * to;
  }
  return numbers;
}

/// Turns the times of a range into bare seconds, and returns their unit: "s", or none.
const char* take_time_unit(Value& range) {
  const bool has_unit = seconds_in(range.at("from").scalar).has_value();
  for (Value& entry : range.children) {
    if (entry.key != "from" && entry.key != "to" && entry.key != "step") continue;
    const std::optional<double> seconds = seconds_in(entry.scalar);
    if (seconds.has_value() != has_unit)
      entry.fail("from, to and step must all have a unit of time, or none");
    if (seconds) entry.scalar = fmt::format("{}", *seconds);
  }
  return has_unit ? "s" : "";
}

void add(Value item, const std::string& key, bool whole, SweptValues& swept) {
  item.key = key;
  if (!item.is_map()) return swept.values.push_back(std::move(item));
  item.check_keys({"from", "to", "steps", "step", "scale"});
  swept.logarithmic = swept.logarithmic || is_logarithmic(item);
  const char* unit = take_time_unit(item);
  std::string last;
  for (const double number : range_numbers(item)) {
    // Fourteen digits turn 0.30000000000000004 back into the 0.3 that was meant.
    const std::string text =
        whole ? fmt::format("{:.0f}", std::round(number)) : fmt::format("{:.14g}", number);
    if (text == last) continue;
    swept.values.push_back({Value::Kind::scalar, item.line, item.file, key, text + unit});
    last = text;
  }
}

}  // namespace

SweptValues expand_sweep(const Value& entry, bool whole) {
  SweptValues swept;
  for (const Value& item : entry.is_list() ? entry.children : std::vector{entry}) {
    add(item, entry.key, whole, swept);
    if (swept.values.size() > max_points) {
      entry.fail(fmt::format("{} has over {} values", entry.key, max_points));
    }
  }
  if (swept.values.empty()) entry.fail(entry.key + " has no values");
  return swept;
}

}  // namespace entcap::experiments
