#include "exchange/solutions/reading.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "entcap/model_file.hpp"
#include "network/formats/text.hpp"
#include "writers/names.hpp"

namespace entcap {
namespace {

std::optional<double> decimal(std::string_view word) {
  double value = 0;
  const char* const end = word.data() + word.size();
  const auto [stop, error] = std::from_chars(word.data(), end, value);
  if (error != std::errc() || stop != end || !std::isfinite(value)) return std::nullopt;
  return value;
}

/// A whole number as `leading` × 10^`exponent`, since it may lie beyond the range of a double.
struct LongNumber {
  long double leading = 0;
  long double exponent = 0;
};

std::optional<LongNumber> long_number(std::string_view digits) {
  if (digits.empty()) return std::nullopt;
  LongNumber number;
  for (const char digit : digits) {
    if (digit < '0' || digit > '9') return std::nullopt;
    if (number.leading < 1e30L) {
      number.leading = 10 * number.leading + (digit - '0');
    } else {
      ++number.exponent;
    }
  }
  return number;
}

std::optional<double> fraction(std::string_view top, std::string_view bottom) {
  const bool negative = top.starts_with('-');
  const std::optional<LongNumber> above = long_number(top.substr(negative ? 1 : 0));
  const std::optional<LongNumber> below = long_number(bottom);
  if (!above || !below || below->leading == 0) return std::nullopt;
  const auto value = static_cast<double>(above->leading / below->leading *
                                         std::pow(10.0L, above->exponent - below->exponent));
  if (!std::isfinite(value)) return std::nullopt;
  return negative ? -value : value;
}

/// The index in a name such as "v12_x".
std::optional<std::size_t> index_in(std::string_view name, char letter) {
  std::size_t index = 0;
  const bool found =
      name.starts_with(letter) &&
      std::from_chars(name.data() + 1, name.data() + name.size(), index).ec == std::errc();
  return found ? std::optional(index) : std::nullopt;
}

}  // namespace

std::optional<double> solution_number(std::string_view word) {
  if (word.starts_with('+')) word.remove_prefix(1);
  const std::size_t slash = word.find('/');
  if (slash == std::string_view::npos) return decimal(word);
  return fraction(word.substr(0, slash), word.substr(slash + 1));
}

Claim claim_in(std::string_view status) {
  const std::string text = lower_case(status);
  const auto says = [&](const char* part) { return text.find(part) != std::string::npos; };
  for (const char* part :
       {"infeasible", "unbounded", "no integer solution", "undefined", "empty"}) {
    if (says(part)) return Claim::no_solution;
  }
  return says("optimal") && !says("non-optimal") ? Claim::optimal : Claim::stopped;
}

bool is_row_name(std::string_view name) {
  return index_in(name, 'c') || name == no_row_name;
}

SolutionBuilder::SolutionBuilder(const TextFile& file, const Model& model)
    : file_(file), model_(model), seen_(model.variables().size()) {
  solution.values.resize(seen_.size());
}

void SolutionBuilder::set(std::string_view name, double value, std::size_t line) {
  has_values_ = true;
  if (name == constant_name) return;
  const std::size_t index = index_in(name, 'v').value_or(seen_.size());
  if (index >= seen_.size() || name != name_in_files(model_, index)) {
    throw ForeignSolution(file_.name, line,
                          fmt::format("this snapshot's model has no variable {}", in_quotes(name)));
  }
  if (seen_[index]) fail(line, fmt::format("{} has two values", in_quotes(name)));
  seen_[index] = true;
  solution.values[index] = value;
}

void SolutionBuilder::expect_variables(double count, std::size_t line) const {
  // A model with no variable is written with one.
  if (count == static_cast<double>(std::max<std::size_t>(1, seen_.size()))) return;
  throw ForeignSolution(
      file_.name, line,
      fmt::format("the solution has {} variables, and this snapshot's model has {}", count,
                  seen_.size()));
}

double SolutionBuilder::number(std::string_view word, std::size_t line) const {
  if (const std::optional<double> value = solution_number(word)) return *value;
  fail(line, fmt::format("{} is not a number", in_quotes(word)));
}

void SolutionBuilder::fail(std::size_t line, const std::string& cause) const {
  throw InputError(file_.name, line, cause);
}

}  // namespace entcap
