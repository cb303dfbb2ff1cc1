// How a message names a setting. The library says which setting it means, and the front end has
// chosen how that is spelt.
//
//   throw InputError("raise " + mention("time_limit"));
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace entcap {

enum class Dialect {
  flags,     ///< The program's, and the default: --time-limit, --method exact.
  keys,      ///< An experiment's: `time_limit`, `method: exact`.
  keywords,  ///< Python's: `time_limit`, `method="exact"`.
};

/// Chooses the dialect of all later messages of the process.
void set_dialect(Dialect dialect);

/// While this lives, its dialect holds on the thread that made it.
class DialectScope {
 public:
  explicit DialectScope(Dialect dialect);
  ~DialectScope();
  DialectScope(const DialectScope&) = delete;
  DialectScope& operator=(const DialectScope&) = delete;

 private:
  std::optional<Dialect> outer_;
};

/// The setting of that name (see settings.hpp), with the value if one is given. A value in capitals
/// is a placeholder.
std::string mention(std::string_view name, std::string_view value = {});

}  // namespace entcap
