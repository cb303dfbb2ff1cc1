#include "writers/names.hpp"

#include <array>

#include "entcap/model_file.hpp"

namespace entcap {
namespace {

/// Names are a large share of a writer's time, so each is put together on the stack.
std::string with_suffix(std::string_view start, std::string_view text) {
  std::array<char, longest_name> name{};
  std::size_t size = start.copy(name.data(), name.size());
  bool gap = true;
  for (const char c : text) {
    if (size + 2 > name.size()) break;
    const bool plain = (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    if (plain && gap) name[size++] = '_';
    if (plain) name[size++] = c;
    gap = !plain;
  }
  return {name.data(), size};
}

}  // namespace

std::string name_in_files(const Model& model, std::size_t variable) {
  const Column& column = model.variables()[model.variable(variable).index()];
  return with_suffix('v' + std::to_string(variable), column.name);
}

std::string row_name(const Model& model, std::size_t row) {
  return with_suffix('c' + std::to_string(row), model.constraints()[row].name);
}

std::string problem_name(const Model& model) {
  return with_suffix("entcap", model.name());
}

}  // namespace entcap
