#pragma once

#include <string>

#include "entcap/capacity.hpp"

namespace entcap::bench {

struct Measured {
  CapacityResult result;
  double peak_megabytes = 0;
};

/// Runs capacity() in a process of its own, so that the peak memory is its alone. A run of less
/// than a second is repeated, and the fastest counts. The caller must not have started threads.
Measured measure(const Network& network, const CapacityOptions& options);

/// Half of the interval's width, as a share of the estimate; 1 if there is no estimate.
double half_width(const CapacityResult& result);

/// `text` in quotes, as one word of a shell command.
std::string shell_word(const std::string& text);

/// What a shell command prints; empty if it fails.
std::string output_of(const std::string& command);

/// Such as "0.35 ms", "12 s" or "2.4 days".
std::string duration_text(double seconds);

}  // namespace entcap::bench
