// Draws for rare demands, and for rare paths within a limit: plant a path of a demand drawn at
// random, and weigh the snapshot by all the ways in which it could have come.
//
// Each planted demand j has its own costs (see demand_graph.hpp). Its planting yields a snapshot
// d_j times as often as plain draws do, where d_j is exp(-the cost of its cheapest path there) over
// the sum of its walks. A sample takes that planting with a chance m_j. If some demand is not
// planted, it also takes m_0 = 1 plain draw. A snapshot then weighs 1 / (m_0 + Σ m_j d_j), which
// makes every figure unbiased. A weighted path of demand j is worth at most K × its walks / m_j.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "capacity/problem.hpp"
#include "capacity/sampling/planting.hpp"
#include "network/demand_graph.hpp"
#include "support/bytes.hpp"

namespace entcap {

class PlantingMixture {
 public:
  static constexpr Needs needs{};

  /// The planting of one demand.
  struct Part {
    std::uint64_t demand = 0;
    Tilt tilt;
    Planting planting;
    /// K × the sum of its walks, which bounds the mean value of its best path.
    double path_worth = 0;
    /// m_j.
    double share = 0;
  };

  /// The part of the least path_worth, over the tilts and these chances from which links may be
  /// merged. Gives nothing if the demand's walks always diverge.
  static std::optional<Part> best_part(const Problem& problem, std::size_t demand,
                                       const SnapshotSampler& sampler,
                                       std::span<const double> thresholds,
                                       const Deadline& deadline);
  /// Gives the parts their shares.
  static PlantingMixture of(std::vector<Part> parts, const Problem& problem);

  bool draws_plainly() const { return draws_plainly_; }
  /// The part whose path a sample plants, or none.
  const Part* pick(Random& random) const;
  /// 0 if the snapshot does not count. `planted` has drawn its path into the scratch, or is null
  /// for a plain draw.
  double weight(const LazySnapshot& snapshot, const Part* planted,
                Planting::Scratch& scratch) const;
  /// The most that one weighted snapshot is worth; and by demand, what it gives without the
  /// demand's weight. Both are cut off as Problem::likely_most_rates() are.
  double range() const { return range_; }
  const std::vector<double>& most_rates() const { return most_rates_; }
  /// The mean of the snapshots that a sample draws.
  double draws() const;
  std::size_t size() const { return parts_.size(); }

  void write(ByteWriter& writer) const;
  static std::optional<PlantingMixture> read(ByteReader& reader, const Problem& problem,
                                             const SnapshotSampler& sampler);

 private:
  PlantingMixture(std::vector<Part> parts, const Problem& problem);

  std::vector<Part> parts_;
  bool draws_plainly_ = false;
  double range_ = 0;
  std::vector<double> most_rates_;
};

}  // namespace entcap
