// Networks made to order: grids, chains and Waxman graphs.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "network/description.hpp"

namespace entcap {

/// Whether `name` is grid, chain or waxman.
bool is_generator(std::string_view name);

std::vector<std::string_view> settings_of_generator(std::string_view name);

/// The generator that made the description; empty if none did.
std::string generator_of(const Description& description);
/// The same generator's network with other settings, each under its own key, such as `rows`.
Description regenerated(const Description& description, const std::vector<Value>& settings);

/// Fills an empty description from an entry such as `grid: {rows: 5, cols: 5}`.
void generate(const Value& entry, Description& description);

/// The network that a word such as "grid:5x5" or "waxman:40,seed=2" stands for, if it is one.
std::optional<Description> describe_generator_word(const std::string& word);

}  // namespace entcap
