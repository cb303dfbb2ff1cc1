// A result as one line of JSON and back, to the last bit: for other ranks, and for the journal.
#pragma once

#include <string>
#include <string_view>

#include "entcap/capacity.hpp"

namespace entcap {

std::string encode_result(const CapacityResult& result);
/// Throws Error for text that encode_result() did not write.
CapacityResult decode_result(std::string_view text);

}  // namespace entcap
