// Sizes as people type them, and numbers as people read them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>

namespace entcap {

/// The bytes of a size such as 500M or 4G. A bare number counts megabytes, and gets a warning if it
/// looks like bytes. Throws InputError, which names `setting`, for other text.
std::size_t parse_size(const std::string& typed, const std::string& setting = "the setting",
                       const std::function<void(const std::string&)>& warn = {});

/// `value` to so many significant digits; `direction` is 1 to round up, and -1 to round down.
std::string rounded(double value, int digits, int direction);

/// Such as "2,097,152".
std::string grouped(std::uint64_t count);

}  // namespace entcap
