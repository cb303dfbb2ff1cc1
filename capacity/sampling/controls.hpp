// Control variates: what a snapshot's counts foretell of its value. The forecast has a known mean,
// so taking it off each sample keeps the estimate unbiased and lowers its variance.
#pragma once

#include <span>
#include <vector>

#include "entcap/network.hpp"
#include "support/bytes.hpp"

namespace entcap {

class Controls {
 public:
  /// Foretells nothing.
  Controls() = default;
  /// Fits the forecast to a pilot sample, which must not be used for the estimate.
  Controls(const Network& network, std::span<const Snapshot> snapshots, std::vector<double> values);

  /// Its mean over snapshots is 0.
  double forecast(const Snapshot& snapshot) const;

  void write(ByteWriter& writer) const;
  static Controls read(ByteReader& reader);

 private:
  struct Term {
    std::size_t link = 0;
    double mean = 0;
    double weight = 0;
  };

  /// The pairs at the source or at the target, whichever are fewer: no routing has more paths.
  double terminal_pairs(const Snapshot& snapshot) const;

  std::vector<std::size_t> at_source_;
  std::vector<std::size_t> at_target_;
  Term terminals_;
  std::vector<Term> links_;
};

}  // namespace entcap
