#include "entcap/error.hpp"

#include <fmt/format.h>

namespace entcap {
namespace {

std::string located(const std::string& file, std::size_t line, const std::string& cause) {
  if (file.empty()) return line == 0 ? cause : fmt::format("line {}: {}", line, cause);
  if (line == 0) return fmt::format("{}: {}", file, cause);
  return fmt::format("{}:{}: {}", file, line, cause);
}

}  // namespace

InputError::InputError(const std::string& cause) : Error(cause), cause_(cause) {}

InputError::InputError(const std::string& file, std::size_t line, const std::string& cause)
    : Error(located(file, line, cause)), file_(file), line_(line), cause_(cause) {}

}  // namespace entcap
