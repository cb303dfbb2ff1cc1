#include "entcap/mention.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <utility>

namespace entcap {
namespace {

std::atomic<Dialect> process_dialect = Dialect::flags;
thread_local std::optional<Dialect> thread_dialect;

}  // namespace

void set_dialect(Dialect dialect) {
  process_dialect = dialect;
}

DialectScope::DialectScope(Dialect dialect) : outer_(std::exchange(thread_dialect, dialect)) {}

DialectScope::~DialectScope() {
  thread_dialect = outer_;
}

std::string mention(std::string_view name, std::string_view value) {
  const Dialect dialect = thread_dialect.value_or(process_dialect);
  if (dialect == Dialect::flags) {
    std::string flag = fmt::format("--{}", name);
    std::ranges::replace(flag, '_', '-');
    return value.empty() ? flag : fmt::format("{} {}", flag, value);
  }
  // Where the program repeats a flag, the others take a list.
  if (name == "demand") return "`demands`";
  if (value.empty()) return fmt::format("`{}`", name);
  const bool is_placeholder = value[0] >= 'A' && value[0] <= 'Z';
  if (dialect == Dialect::keys) {
    if (name == "form") return fmt::format("`models: {{form: {}}}`", value);
    if (is_placeholder) return fmt::format("`set: {{{}: {}}}`", name, value);
    return fmt::format("`{}: {}`", name, value);
  }
  if (is_placeholder) return fmt::format("`{}`", name);
  const bool is_word = value[0] >= 'a' && value[0] <= 'z';
  return is_word ? fmt::format("`{}=\"{}\"`", name, value) : fmt::format("`{}={}`", name, value);
}

}  // namespace entcap
