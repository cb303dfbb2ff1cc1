#include "cli/limit_arguments.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>

#include "capacity/sampling/schedule.hpp"
#include "cli/figures.hpp"
#include "entcap/error.hpp"
#include "support/deadline.hpp"

namespace entcap::cli {
namespace {

/// A bare number below this is taken as megabytes: nobody means so few bytes.
constexpr double least_bare_bytes = 1 << 20;

std::size_t parse_size(const std::string& typed) {
  double amount = 0;
  const char* end = std::from_chars(typed.data(), typed.data() + typed.size(), amount).ptr;
  std::string unit;
  for (const char letter : std::string(end)) {
    if (letter != ' ') unit += static_cast<char>(std::toupper(static_cast<unsigned char>(letter)));
  }
  if (unit.empty()) unit = amount < least_bare_bytes ? "M" : "B";
  const std::size_t power = std::string_view("BKMGT").find(unit.front());
  const std::string rest = unit.substr(1);
  const bool known =
      power != std::string_view::npos && (rest.empty() || rest == "B" || rest == "IB");
  const double bytes = known ? std::ldexp(amount, 10 * static_cast<int>(power)) : 0;
  if (!(bytes >= 1 && bytes < 1e18)) {
    throw InputError(
        fmt::format("--memory-limit needs a size such as 500M or 4G, but got '{}'", typed));
  }
  return static_cast<std::size_t>(bytes);
}

}  // namespace

void LimitArguments::declare(Arguments& arguments, const std::string& time_limit_help) {
  arguments.number("--time-limit", "SECONDS", options_.time_limit, 0, Deadline::never,
                   time_limit_help);
  arguments.count("--samples", "N", options_.samples, 1, Schedule::most_samples,
                  "Stop sampling after N samples");
  arguments.count("--seed", "N", seed_, 0, UINT64_MAX, "The seed of the samples (default 1)");
  arguments.number("--confidence", "LEVEL", confidence_, 0, 1,
                   "The confidence of an interval (default 0.95)");
  arguments.count("--threads", "N", threads_, 0, 65536, "The most threads (default: every core)");
  arguments.option("--memory-limit", "SIZE", "The memory for tables, such as 500M or 4G",
                   [this](const std::string& typed) { options_.memory_limit = parse_size(typed); });
}

CapacityOptions LimitArguments::options(ProgressBar& bar) const {
  CapacityOptions options = options_;
  options.seed = seed_.value_or(options.seed);
  options.threads = static_cast<int>(threads_.value_or(0));
  options.confidence = confidence_.value_or(options.confidence);
  options.interrupt = catch_interrupts();
  options.progress = [&bar](const Progress& progress) {
    bar.update(progress.fraction, grouped(progress.snapshots_solved) + " snapshots");
  };
  return options;
}

}  // namespace entcap::cli
