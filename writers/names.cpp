#include "writers/names.hpp"

#include "entcap/model_file.hpp"

namespace entcap {
namespace {

std::string with_suffix(std::string name, std::string_view text) {
  bool gap = true;
  for (const char c : text) {
    if (name.size() + 2 > longest_name) break;
    const bool plain = (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    if (plain && gap) name += '_';
    if (plain) name += c;
    gap = !plain;
  }
  return name;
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
