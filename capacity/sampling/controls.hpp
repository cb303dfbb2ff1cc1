// Control variates: what a snapshot's counts foretell of its value. The forecast has a known mean,
// so taking it off each sample keeps the estimate unbiased and lowers its variance.
#pragma once

#include <span>
#include <vector>

#include "capacity/problem.hpp"
#include "network/lazy_snapshot.hpp"
#include "support/bytes.hpp"
#include "support/deadline.hpp"
#include "support/range.hpp"

namespace entcap {

class Controls {
 public:
  /// Foretells nothing.
  Controls() = default;
  /// Fits the forecast to a pilot sample, which must not be used for the estimate. In a large
  /// network it looks only at the links near the users.
  Controls(const Problem& problem, std::span<const LazySnapshot> snapshots,
           std::span<const double> values);

  /// For a pilot that is too short to fit them: weighs each link by its mean price in the
  /// relaxations of these snapshots.
  static Controls from_prices(const Problem& problem, std::span<const LazySnapshot> snapshots,
                              const Deadline& deadline);

  /// Its mean over snapshots is 0.
  double forecast(const LazySnapshot& snapshot) const;
  /// The least and the most that a forecast can be.
  Range range() const;

  static auto members(auto& self) { return std::tie(self.terms_); }

 private:
  /// The pairs on some links, or on some others if those are fewer. For a demand these are the
  /// links at its two users, since no routing has more paths.
  struct Term {
    std::vector<int> links;
    std::vector<int> others;
    double mean = 0;
    double most = 0;
    double weight = 0;

    int count(const LazySnapshot& snapshot) const;
    static auto members(auto& self) {
      return std::tie(self.links, self.others, self.mean, self.most, self.weight);
    }
  };

  void add_users(const Problem& problem, const Demand& demand);

  std::vector<Term> terms_;
};

}  // namespace entcap
