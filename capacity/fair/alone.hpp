// What each demand could get with the network to itself, and what that says of the fair rate.
#pragma once

#include <vector>

#include "entcap/question.hpp"
#include "support/deadline.hpp"
#include "support/range.hpp"

namespace entcap {

/// Of one demand's rate over its weight.
struct Alone {
  Range mean;
  /// In any one snapshot.
  double most = 0;
};

/// The question of one demand's rate.
Question question_alone(const Question& question, std::size_t demand);

/// Quick bounds, by demand. The demands share the time evenly.
std::vector<Alone> bounds_alone(const Question& question, const Deadline& deadline);

/// No demand gets more than it would alone, and taking turns is a schedule.
Range fair_bounds_from(const std::vector<Alone>& alone);

}  // namespace entcap
