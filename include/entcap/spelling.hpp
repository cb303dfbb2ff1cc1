// Help with a mistyped name.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace entcap {

/// The candidate that takes the fewest edits to reach from `word`; empty if that is not near.
std::string nearest_word(std::string_view word, const std::vector<std::string>& candidates);

}  // namespace entcap
