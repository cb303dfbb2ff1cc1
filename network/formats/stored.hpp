// A description as JSON, with all that a network file would lose: the lengths before scaling, the
// nodes' other names, the lines and the warnings. Python's pickles hold it, so a later release
// must read it: add keys, and change none.
#pragma once

#include <string>

#include "network/description.hpp"
#include "network/formats/value.hpp"

namespace entcap {

/// It leaves out a generator's recipe.
std::string stored_text(const Description& description);
/// `root` is a map.
bool is_stored(const Value& root);
Description describe_stored(const Value& root);

}  // namespace entcap
