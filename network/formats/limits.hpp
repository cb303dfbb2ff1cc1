// The most that a reader accepts. docs/importing.md states these figures to users.
#pragma once

#include <cstddef>

namespace entcap::limits {

inline constexpr std::size_t file_bytes = std::size_t{128} << 20;
/// Lists, maps or elements inside one another. It bounds every recursion over a document.
inline constexpr std::size_t nesting = 100;
/// Scalars, lists and maps in one document.
inline constexpr std::size_t values = 8'000'000;
/// Values that YAML aliases may copy, in all.
inline constexpr std::size_t aliased_values = 1'000'000;
inline constexpr std::size_t bracketed_yaml_items = 1'000'000;
inline constexpr std::size_t nodes = 250'000;
inline constexpr std::size_t links = 500'000;
inline constexpr std::size_t graphml_defaults = 200;
inline constexpr std::size_t table_columns = 16'384;
inline constexpr std::size_t demands = 10'000;

}  // namespace entcap::limits
