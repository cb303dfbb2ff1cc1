// The flags that the computing commands share: when to stop, and what to use.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "entcap/capacity.hpp"

namespace entcap::cli {

class LimitArguments {
 public:
  void declare(Arguments& arguments, const std::string& time_limit_help, bool with_samples = true);

  /// Also catches interrupts from now on, and reports progress to `bar`, which must outlive the
  /// run.
  CapacityOptions options(ProgressBar& bar) const;

 private:
  CapacityOptions options_;
  std::optional<std::uint64_t> seed_;
  std::optional<double> confidence_;
};

}  // namespace entcap::cli
