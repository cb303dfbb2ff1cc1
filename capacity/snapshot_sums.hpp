// What the methods that solve snapshots one by one have in common.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <vector>

#include <functional>
#include "capacity/run.hpp"
#include "solvers/router.hpp"
#include "support/bytes.hpp"

namespace entcap {

/// A sum of many terms, with the rounding errors added back (Neumaier).
struct CarefulSum {
  double sum = 0;
  double lost = 0;

  void operator+=(double term) {
    const double next = sum + term;
    lost += std::max(sum, term) - next + std::min(sum, term);
    sum = next;
  }
  void operator+=(const CarefulSum& other) {
    *this += other.sum;
    lost += other.lost;
  }
  double value() const { return sum + lost; }
};

struct SnapshotSums {
  std::uint64_t count = 0;
  CarefulSum probability;
  CarefulSum lower;
  /// What the snapshots that were not proven may add.
  CarefulSum doubt;
  /// Empty for one demand.
  std::vector<CarefulSum> rates;

  void add(double chance, const Range& value, std::span<const double> snapshot_rates) {
    rates.resize(snapshot_rates.size());
    for (std::size_t k = 0; k < rates.size(); ++k) rates[k] += chance * snapshot_rates[k];
    ++count;
    probability += chance;
    lower += chance * value.lower;
    doubt += chance * value.width();
  }
  /// Solves and adds a snapshot, and returns its value. `buffer` has a place for each rate.
  Range add(Router& router, const Snapshot& snapshot, double chance, std::span<double> buffer) {
    const Range value = router.settled_value(snapshot);
    std::ranges::fill(buffer, 0);
    if (!buffer.empty()) router.add_rates(1, buffer);
    add(chance, value, buffer);
    return value;
  }
  void operator+=(const SnapshotSums& other) {
    count += other.count;
    probability += other.probability;
    lower += other.lower;
    doubt += other.doubt;
    rates.resize(other.rates.size());
    for (std::size_t k = 0; k < rates.size(); ++k) rates[k] += other.rates[k];
  }
  std::vector<double> mean_rates() const {
    std::vector<double> values;
    for (const CarefulSum& rate : rates) values.push_back(rate.value());
    return values;
  }

  /// The rates come last and have no count, so that the sums of format 1 read as they are.
  void write(ByteWriter& writer) const {
    writer.put(count).put(probability).put(lower).put(doubt);
    for (const CarefulSum& rate : rates) writer.put(rate);
  }
  static SnapshotSums read(ByteReader& reader) {
    SnapshotSums sums{reader.get<std::uint64_t>(), reader.get<CarefulSum>(),
                      reader.get<CarefulSum>(), reader.get<CarefulSum>()};
    while (!reader.done()) sums.rates.push_back(reader.get<CarefulSum>());
    return sums;
  }

  /// The paper's bounds: the snapshots not yet seen deliver between 0 and the ceiling. Their
  /// probability is a difference, so it gets the rounding of the terms as an absolute allowance.
  Range bounds(const Run& run, bool seen_all) const {
    const auto links = static_cast<double>(run.problem.network.links().size());
    const double rest = seen_all ? 0 : std::max(0.0, 1 - probability.value()) + 1e-15 * (links + 1);
    return {lower.value(), lower.value() + doubt.value() + rest * run.ceiling};
  }
  Finding enumerated(const Run& run, Stop stop) const {
    return {Method::enumerate, stop,  bounds(run, stop == Stop::finished),
            std::nullopt,      count, mean_rates()};
  }
};

/// How many rates a run keeps apart from the total.
inline std::size_t rate_count(const Run& run) {
  return run.problem.traits.one_demand ? 0 : run.problem.network.demands().size();
}

/// The router of the run's solver or policy.
inline std::unique_ptr<Router> router_for(const Run& run) {
  return run.problem.router(run.options.solver, run.options.policy, run.deadline);
}

/// An object for each thread of a run, made when first asked for.
template <class Object>
class PerThread {
 public:
  PerThread(const Run& run, std::function<std::unique_ptr<Object>()> make)
      : make_(std::move(make)), objects_(run.team.threads(run.options.threads)) {}

  Object& operator[](int thread) {
    if (!objects_[thread]) objects_[thread] = make_();
    return *objects_[thread];
  }

 private:
  std::function<std::unique_ptr<Object>()> make_;
  std::vector<std::unique_ptr<Object>> objects_;
};

/// How many snapshots a loop may solve between two looks at the clock.
inline std::uint64_t clock_stride(const Run& run) {
  if (run.options.solver == SnapshotSolver::cbc) return 1;
  return std::max<std::size_t>(1, 2048 / (run.problem.network.links().size() + 1));
}

}  // namespace entcap
