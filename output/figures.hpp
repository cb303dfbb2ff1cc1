// Numbers for people to read.
#pragma once

#include <string>

namespace entcap {

/// The significant digits that tell `low` from `high`, with two to spare.
int digits_for(double low, double high);

/// "low to high", rounded outward, so that what held the value still does.
std::string range_text(double low, double high);

}  // namespace entcap
