// A plan's answer as the program prints it. docs/commands.md describes the fields.
#pragma once

#include <string>

#include "entcap/planning.hpp"

namespace entcap {

std::string requirement_text(const PlanOptions& options, const Requirement& requirement);
/// One object and a line end.
std::string requirement_json(const PlanOptions& options, const Requirement& requirement);

}  // namespace entcap
