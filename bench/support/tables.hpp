#pragma once

#include <string>
#include <vector>

namespace entcap::bench {

struct NamedTable {
  std::string name;
  void (*print)();
};

/// Prints the tables that are `chosen` by name, or all if none is. Throws InputError for a name
/// that no table has.
void run_tables(const std::vector<NamedTable>& tables, const std::vector<std::string>& chosen);

}  // namespace entcap::bench
