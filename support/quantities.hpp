// Sizes as people type them, and bounds as people read them.
#pragma once

#include <cstddef>
#include <string>

namespace entcap {

/// The bytes of a size such as 500M or 4G. Throws InputError, which names `setting`, for other
/// text.
std::size_t parse_size(const std::string& typed, const std::string& setting);

/// `value` to so many significant digits; `direction` is 1 to round up, and -1 to round down.
std::string rounded(double value, int digits, int direction);

}  // namespace entcap
