#include "entcap/names.hpp"

#include <fmt/format.h>

#include "entcap/error.hpp"

namespace entcap {

std::size_t index_of_name(const std::vector<std::string>& names, std::string_view name,
                          std::string_view setting) {
  std::string choices;
  for (std::size_t index = 0; index < names.size(); ++index) {
    if (names[index] == name) return index;
    choices += (index == 0 ? "" : "|") + names[index];
  }
  throw InputError(fmt::format("{} must be one of {}, but got '{}'", setting, choices, name));
}

}  // namespace entcap
