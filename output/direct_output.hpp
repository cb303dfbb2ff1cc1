// A capacity beside the direct ceiling.
#pragma once

#include <string>

#include "entcap/capacity.hpp"

namespace entcap {

/// Of a question with one demand: `result` with its figures as that demand's rate.
CapacityResult as_rate(const Question& question, CapacityResult result);

/// Whether `rate` beats direct transmission, as far as its bounds, its interval and its unit tell.
std::string verdict_on_direct(const Question& question, const CapacityResult& rate, double direct);

}  // namespace entcap
