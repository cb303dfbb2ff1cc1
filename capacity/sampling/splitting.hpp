// Draws for connections that are rare although links are not, so that no path can be planted: the
// walks around a mesh would swamp the choice.
//
// The source's cluster is grown link by link. Each time it gets one level nearer the target, it
// goes on in several independent copies, about as many as make up for those that die. Every copy
// that arrives is a snapshot, and weighs 1 / (the mean numbers of copies), which keeps the sum
// unbiased.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "network/sampler.hpp"
#include "solvers/arc_graph.hpp"
#include "support/deadline.hpp"

namespace entcap {

class Splitting {
 public:
  using Visit = std::function<void(const Snapshot&)>;

  /// Finds the numbers of copies by trial, with numbers from `random`. Gives nothing if some level
  /// is too hard to pass.
  static std::optional<Splitting> calibrated(const LossGraph& graph, const SnapshotSampler& sampler,
                                             Random random, const Deadline& deadline);

  /// Visits the snapshots of one sample. The mean of weight() × their summed capacities is C.
  void draw(const SnapshotSampler& sampler, Random& random, const Visit& visit) const;
  double weight() const { return weight_; }
  std::size_t levels() const { return copies_.size(); }

 private:
  class Growth;

  Splitting(const LossGraph& graph, const SnapshotSampler& sampler);

  ArcGraph graph_;
  /// By node: the levels that lie between it and the target.
  std::vector<int> levels_left_;
  /// By level: the mean number of copies that set out for it.
  std::vector<double> copies_;
  double weight_ = 1;
};

}  // namespace entcap
