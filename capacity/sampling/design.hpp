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
#include "capacity/sampling/planting_mixture.hpp"
#include "capacity/sampling/shortcuts.hpp"
#include "capacity/sampling/splitting.hpp"
#include "capacity/sampling/two_levels.hpp"
#include "support/bytes.hpp"

namespace entcap {

/// What one thread needs for drawing.
struct DrawScratch {
  /// The links that a draw has settled. The others are `undrawn`.
  Snapshot given;
  /// For a network so small that all its links are drawn at once.
  Snapshot whole;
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
    const auto finish = [&](const Snapshot* given) {
      const LazySnapshot snapshot(sampler, random.bits(), given);
      return sampler.links() < lazy_links ? snapshot.drawn_into(scratch.whole) : snapshot;
    };
    if (mixture) {
      const PlantingMixture::Part* part = plants ? mixture->pick(random) : nullptr;
      if (plants && (part == nullptr || plant(part->planting, sampler, random, scratch) == 0))
        return;
      LazySnapshot snapshot = finish(plants ? &scratch.given : nullptr);
      snapshot.planted = plants;
      const double weight = mixture->weight(snapshot, part, scratch.planting);
      if (weight > 0) visit(snapshot, weight);
      return;
    }
    if (plain()) return visit(finish(nullptr), 1.0);
    const double weight = draw_rare_links(sampler, random, scratch);
    if (weight > 0 && splitting) {
      splitting->draw(sampler, random, scratch.given,
                      [&] { visit(finish(&scratch.given), weight * splitting->weight()); });
    } else if (weight > 0) {
      const LazySnapshot snapshot = finish(&scratch.given);
      if (!planting || planting->counts_in(snapshot, scratch.planting)) visit(snapshot, weight);
    }
  }
  /// Sets the scratch's given links, and returns their weight.
  double draw_rare_links(const SnapshotSampler& sampler, Random& random,
                         DrawScratch& scratch) const;
  /// The same for a path of `planting`.
  static double plant(const Planting& planting, const SnapshotSampler& sampler, Random& random,
                      DrawScratch& scratch);
  /// Whether it draws one snapshot with its true probability. A mixture still weighs that.
  bool plain() const { return !planting && !shortcuts && !splitting && !plants; }

  /// The most that a draw can be worth. Under splitting this is a guess.
  double range = 0;
  /// Excludes the members below.
  std::optional<Planting> planting;
  std::shared_ptr<const Shortcuts> shortcuts;
  bool with_shortcut = false;
  std::optional<Splitting> splitting;
  /// Excludes the members above. The stratum is its plain draws, or the ones that it `plants`.
  std::shared_ptr<const PlantingMixture> mixture;
  bool plants = false;
};

struct Design {
  /// Plain draws of snapshots that are worth `ceiling` at most.
  Design(const Problem& problem, double ceiling);
  /// The same sampler with other strata.
  Design with(std::vector<Stratum> other) const;
  Design with(PlantingMixture mixture) const;

  /// Draws one sample. Its value is the sum of weight × capacity over the calls of `visit`.
  template <class Visit>
  void draw(Random& random, DrawScratch& scratch, const Visit& visit) const {
    for (const Stratum& stratum : strata) stratum.draw(*sampler, random, scratch, visit);
  }

  /// Whether a sample starts with a plain draw. Only a mixture's planted draw can follow that.
  bool plain() const { return strata.front().plain(); }
  /// The most that a sample can be worth, and whether that is proven. The step and the controls
  /// widen it.
  double range() const;
  bool range_is_proven() const;
  /// By demand: the most that it gets in a sample, without its weight.
  std::vector<double> most_rates(const Problem& problem) const;
  /// range() with the step.
  double unit() const { return range() + step * static_cast<double>(strata.size()); }

  void write(ByteWriter& writer) const;
  /// `format` is that of the checkpoint.
  static Design read(ByteReader& reader, const Problem& problem, int format);

  std::shared_ptr<const SnapshotSampler> sampler;
  std::vector<Stratum> strata;
  /// For plain draws only.
  Controls controls;
  /// The step of the second level (see two_levels.hpp), or 0 to prove every snapshot.
  double step = 0;
  Anchoring anchoring;
  /// The pilot's estimate of C.
  double centre = 0;
  /// The mean cost of a sample, in search steps.
  double cost = 1;
  /// What the first sample after Router::restart() costs.
  double restart_cost = 0;
};

/// For each demand, the channels at its source or at its target, whichever are fewer.
double most_paths(const Network& network);

}  // namespace entcap
