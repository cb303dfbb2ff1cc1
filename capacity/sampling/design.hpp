// How a network is to be sampled. A pilot with random numbers of its own makes the choices, which
// depend on the network, the policy and the seed alone, unless the deadline cuts it short.
#pragma once

#include <cstdint>
#include <optional>

#include "capacity/run.hpp"
#include "capacity/sampling/controls.hpp"
#include "capacity/sampling/planting.hpp"

namespace entcap {

struct Design {
  explicit Design(const Network& network) : sampler(network) {}

  /// Draws a snapshot, and returns the factor that makes its capacity a sample between 0 and 1.
  /// After a factor of 0, `snapshot` is not valid.
  double draw(Random& random, Snapshot& snapshot, Planting::Scratch& scratch) const;

  SnapshotSampler sampler;
  /// Empty for plain draws.
  std::optional<Planting> planting;
  /// For plain draws only.
  Controls controls;
  /// C is this times the mean of the samples.
  double scale = 1;
  /// The search steps that one snapshot's proof may take.
  std::uint64_t proof_budget = 0;
  /// The mean cost of a sample, in search steps.
  double cost = 1;
};

Design design_sampling(const Run& run, bool may_plant = true);

/// The channels at the source or at the target, whichever are fewer.
double most_paths(const Network& network);

}  // namespace entcap
