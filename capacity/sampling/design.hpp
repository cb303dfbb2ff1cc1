// How a network is sampled. C is a sum over strata of snapshots, and one sample draws once from
// each. pilot.hpp chooses the design.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "capacity/problem.hpp"
#include "capacity/sampling/controls.hpp"
#include "capacity/sampling/planting.hpp"
#include "capacity/sampling/shortcuts.hpp"
#include "capacity/sampling/splitting.hpp"
#include "support/bytes.hpp"

namespace entcap {

/// What one thread needs for drawing.
struct DrawScratch {
  Snapshot snapshot;
  Planting::Scratch planting;
  Shortcuts::Scratch shortcuts;
};

/// With nothing set, all snapshots, drawn with their true probabilities.
struct Stratum {
  /// Calls `visit` with any number of snapshots, each with a weight. The mean of the sum of weight
  /// × capacity is the stratum's part of C.
  template <class Visit>
  void draw(const SnapshotSampler& sampler, Random& random, DrawScratch& scratch,
            const Visit& visit) const {
    Snapshot& snapshot = scratch.snapshot;
    double weight = 1;
    if (planting) {
      weight = planting->draw(sampler, random, snapshot, scratch.planting);
    } else if (shortcuts || splitting) {
      weight = draw_rare_links(sampler, random, scratch);
      if (weight > 0 && splitting) {
        weight *= splitting->weight();
        return splitting->draw(sampler, random, snapshot, [&] { visit(snapshot, weight); });
      }
      if (weight > 0) sampler.complete(random, snapshot);
    } else {
      sampler.draw(random, snapshot);
    }
    if (weight > 0) visit(snapshot, weight);
  }
  /// Leaves the other links of the scratch's snapshot `undrawn`, and returns its weight.
  double draw_rare_links(const SnapshotSampler& sampler, Random& random,
                         DrawScratch& scratch) const;

  /// The most that a draw can be worth. Under splitting this is a guess.
  double range = 0;
  /// Excludes the members below.
  std::optional<Planting> planting;
  std::shared_ptr<const Shortcuts> shortcuts;
  bool with_shortcut = false;
  std::optional<Splitting> splitting;
};

struct Design {
  /// Plain draws of snapshots that are worth `ceiling` at most.
  Design(const Problem& problem, double ceiling);
  /// The same sampler with other strata.
  Design with(std::vector<Stratum> other) const;

  /// Draws one sample. Its value is the sum of weight × capacity over the calls of `visit`.
  template <class Visit>
  void draw(Random& random, DrawScratch& scratch, const Visit& visit) const {
    for (const Stratum& stratum : strata) stratum.draw(*sampler, random, scratch, visit);
  }

  bool plain() const;
  /// The most that a sample can be worth, and whether that is proven.
  double range() const;
  bool range_is_proven() const;

  void write(ByteWriter& writer) const;
  static Design read(ByteReader& reader, const Problem& problem);

  std::shared_ptr<const SnapshotSampler> sampler;
  std::vector<Stratum> strata;
  /// For plain draws only.
  Controls controls;
  /// The search steps that one snapshot's proof may take.
  std::uint64_t proof_budget = 0;
  /// The mean cost of a sample, in search steps.
  double cost = 1;
};

/// The channels at the source or at the target, whichever are fewer.
double most_paths(const Network& network);

}  // namespace entcap
