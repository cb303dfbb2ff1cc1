#pragma once

#include <string>
#include <vector>

namespace entcap::pictures {

/// Runs a program from PATH, without a shell, and returns what it prints for `input`. Throws Error,
/// which calls it `name`, if it is missing, fails or takes longer than `seconds`.
std::string run_filter(const std::string& name, std::vector<std::string> command,
                       const std::string& input, double seconds);

}  // namespace entcap::pictures
