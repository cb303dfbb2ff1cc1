// Another tool's file may mean something else by `memories` or `purify`, so their effect is told.
#pragma once

#include <string>
#include <vector>

#include "entcap/question.hpp"
#include "network/description.hpp"

namespace entcap {

/// A warning for each of those attributes that changes the answer to `question`, which was built
/// from `description` and `options`.
std::vector<std::string> advice_on_imports(const Question& question, const Description& description,
                                           const ReadOptions& options);

}  // namespace entcap
