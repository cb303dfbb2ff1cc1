#include "cli/limit_arguments.hpp"

#include "entcap/methods.hpp"
#include "entcap/quantities.hpp"

namespace entcap::cli {

void LimitArguments::declare(Arguments& arguments, const std::string& time_limit_help,
                             bool with_samples) {
  arguments.number("--time-limit", "SECONDS", options_.time_limit, 0, unlimited, time_limit_help);
  if (with_samples) {
    arguments.count("--samples", "N", options_.samples, 1, max_samples,
                    "Stop sampling after N samples");
  }
  arguments.count("--seed", "N", seed_, 0, UINT64_MAX, "The seed of the samples (default 1)");
  arguments.number("--confidence", "LEVEL", confidence_, 0, 1,
                   "The confidence of an interval (default 0.95)");
  arguments.threads(options_.threads);
  arguments.option("--memory-limit", "SIZE",
                   "The memory for tables, such as 500M or 4G; a bare number counts megabytes",
                   [this](const std::string& typed) {
                     options_.memory_limit = parse_size(typed, "--memory-limit", warn);
                   });
}

CapacityOptions LimitArguments::options(ProgressBar& bar) const {
  CapacityOptions options = options_;
  options.seed = seed_.value_or(options.seed);
  options.confidence = confidence_.value_or(options.confidence);
  options.interrupt = catch_interrupts();
  options.progress = [&bar](const Progress& progress) {
    bar.update(progress.fraction, grouped(progress.snapshots_solved) + " snapshots");
  };
  return options;
}

}  // namespace entcap::cli
