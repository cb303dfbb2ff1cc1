// What the program and its files call heraldings, measures and objectives.
#include "entcap/names.hpp"
#include "entcap/question.hpp"

namespace entcap {

template <>
const std::vector<std::string>& names_of<Heralding>() {
  static const std::vector<std::string> names = {"direct", "double-click", "single-click"};
  return names;
}

template <>
const std::vector<std::string>& names_of<Measure>() {
  static const std::vector<std::string> names = {"pairs", "bb84", "hashing", "six-state",
                                                 "negativity"};
  return names;
}

template <>
const std::vector<std::string>& names_of<Objective>() {
  static const std::vector<std::string> names = {"total", "fair"};
  return names;
}

std::string_view name_of(Heralding heralding) {
  return names_of<Heralding>()[static_cast<std::size_t>(heralding)];
}

std::string_view name_of(Measure measure) {
  if (measure == Measure::custom) return "custom";
  return names_of<Measure>()[static_cast<std::size_t>(measure)];
}

std::string_view name_of(Objective objective) {
  return names_of<Objective>()[static_cast<std::size_t>(objective)];
}

}  // namespace entcap
