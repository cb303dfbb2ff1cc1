// Sizes as people type them, and bounds as people read them.
#pragma once

#include <cstddef>
#include <functional>
#include <string>

namespace entcap {

/// The bytes of a size such as 500M or 4G. A bare number counts megabytes, and gets a warning if it
/// looks like bytes. Throws InputError, which names `setting`, for other text.
std::size_t parse_size(const std::string& typed, const std::string& setting,
                       const std::function<void(const std::string&)>& warn);

/// `value` to so many significant digits; `direction` is 1 to round up, and -1 to round down.
std::string rounded(double value, int digits, int direction);

}  // namespace entcap
