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
#include <span>
#include <vector>

#include "network/needs.hpp"
#include "network/paths/arc_graph.hpp"
#include "network/sampler.hpp"
#include "support/bytes.hpp"
#include "support/deadline.hpp"

namespace entcap {

class Splitting {
 public:
  /// It follows one source toward one target.
  static constexpr Needs needs{.one_demand = true};

  /// Gives a snapshot to grow, with `undrawn` for the links that are left to draw; null for none.
  using Start = std::function<Snapshot*()>;

  /// Finds the numbers of copies by trial, with numbers from `random`. The levels follow the
  /// likeliest paths under `chances`. Gives nothing if some level is too hard to pass.
  static std::optional<Splitting> calibrated(const LossGraph& graph,
                                             std::span<const double> chances,
                                             const SnapshotSampler& sampler, Random& random,
                                             const Start& start, const Deadline& deadline);
  /// The same for snapshots of which no link is drawn beforehand.
  static std::optional<Splitting> calibrated(const LossGraph& graph, const SnapshotSampler& sampler,
                                             Random& random, const Deadline& deadline);

  /// Draws some of the `undrawn` links of `snapshot` any number of times, calls `visit` each time,
  /// and leaves it as it was. If `visit` draws the rest, the mean of weight() × the summed
  /// capacities is the mean capacity, given the links that were drawn before.
  void draw(const SnapshotSampler& sampler, Random& random, Snapshot& snapshot,
            const std::function<void()>& visit) const;
  double weight() const { return weight_; }
  std::size_t levels() const { return copies_.size(); }

  void write(ByteWriter& writer) const;
  static Splitting read(ByteReader& reader, const LossGraph& graph);

 private:
  class Growth;

  explicit Splitting(const LossGraph& graph) { graph_.assign(graph.nodes, graph.links); }
  void set_levels(LossScale scale, std::span<const double> chances);

  ArcGraph graph_;
  /// By node: the levels that lie between it and the target.
  std::vector<int> levels_left_;
  /// By level: the mean number of copies that set out for it.
  std::vector<double> copies_;
  double weight_ = 1;
};

}  // namespace entcap
