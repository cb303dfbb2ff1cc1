#pragma once

#include <string>

namespace entcap {

/// `text` as a JSON string, quotes included. Bytes that are not UTF-8 become U+FFFD.
std::string json_string(const std::string& text);

}  // namespace entcap
