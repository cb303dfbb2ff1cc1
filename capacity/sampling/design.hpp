// How a network is to be sampled. A pilot with random numbers of its own makes the choices, which
// depend on the network, the policy and the seed alone, unless the deadline cuts it short.
#pragma once

#include <cstdint>
#include <optional>

#include "capacity/run.hpp"
#include "capacity/sampling/controls.hpp"
#include "capacity/sampling/planting.hpp"
#include "capacity/sampling/splitting.hpp"

namespace entcap {

/// What one thread needs for drawing.
struct DrawScratch {
  Snapshot snapshot;
  Planting::Scratch planting;
};

struct Design {
  explicit Design(const Network& network) : sampler(PairCounts(network)) {}

  /// Draws one sample: any number of snapshots, each passed to `visit` with a factor. The sum of
  /// factor × capacity is between 0 and 1; under splitting, nearly always.
  template <class Visit>
  void draw(Random& random, DrawScratch& scratch, const Visit& visit) const {
    if (splitting) {
      const double factor = splitting->weight() / scale;
      return splitting->draw(sampler, random, [&](const Snapshot& drawn) { visit(drawn, factor); });
    }
    if (!planting) sampler.draw(random, scratch.snapshot);
    const double weight =
        planting ? planting->draw(sampler, random, scratch.snapshot, scratch.planting) : 1;
    if (weight > 0) visit(scratch.snapshot, weight / scale);
  }
  bool plain() const { return !planting && !splitting; }

  SnapshotSampler sampler;
  /// At most one of these two is set.
  std::optional<Planting> planting;
  std::optional<Splitting> splitting;
  /// For plain draws only.
  Controls controls;
  /// C is this times the mean of the samples.
  double scale = 1;
  /// The search steps that one snapshot's proof may take.
  std::uint64_t proof_budget = 0;
  /// The mean cost of a sample, in search steps.
  double cost = 1;
};

/// The kinds of draws to choose from. Each kind includes those before it.
enum class Draws { plain, planted, split };

Design design_sampling(const Run& run, Draws allowed = Draws::split);

/// The channels at the source or at the target, whichever are fewer.
double most_paths(const Network& network);

}  // namespace entcap
