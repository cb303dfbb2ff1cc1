#include "bench/support/tables.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "entcap/error.hpp"

namespace entcap::bench {

void run_tables(const std::vector<NamedTable>& tables, const std::vector<std::string>& chosen) {
  std::string known;
  for (const NamedTable& table : tables) known += ' ' + table.name;
  for (const std::string& name : chosen) {
    if (std::ranges::find(tables, name, &NamedTable::name) == tables.end()) {
      throw InputError(fmt::format("there is no table '{}'; choose from:{}", name, known));
    }
  }
  for (const NamedTable& table : tables) {
    if (chosen.empty() || std::ranges::find(chosen, table.name) != chosen.end()) table.print();
    std::fflush(stdout);
  }
}

}  // namespace entcap::bench
