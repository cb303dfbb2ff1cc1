// A block's pairs under a coherence time, where those of one link differ in fidelity. They are
// listed link by link, so that a block costs what its pairs cost, however many slots it has.
#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "entcap/question.hpp"
#include "network/sampler.hpp"

namespace entcap {

/// -ln of a Werner parameter, which adds up along a path. It is kept finite.
inline double noise_of(double werner) {
  constexpr double fully_mixed = 1000;
  return werner > 0 ? 0 - std::log(werner) : fully_mixed;
}

/// Equal pairs of one link.
struct PairGroup {
  double noise = 0;
  int count = 0;
  int age = 0;
};

/// The groups of some links, the best of each link first.
struct HeldPairs {
  std::vector<PairGroup> groups;
  /// By link, and one more: where its groups start.
  std::vector<int> first{0};

  void clear() {
    groups.clear();
    first.assign(1, 0);
  }
  /// Gives the groups that were added since the last call to the next link.
  void end_link() { first.push_back(static_cast<int>(groups.size())); }
  std::span<const PairGroup> of(int link) const {
    return {groups.data() + first[link], groups.data() + first[link + 1]};
  }
};

/// Whether the value of some path depends on the ages of its pairs.
bool ages_matter(const Question& question);

/// Lists the pairs of a question's links. Each call adds a link's groups to `groups`, the best
/// first, and leaves out those whose noise is above `most_noise`.
class PairAges {
 public:
  explicit PairAges(const Question& question);

  /// The links' chances to hold a pair, as counts of 0 or 1.
  PairCounts chances_up() const;
  /// At random, given that the link holds a pair. A lower `most_noise` only cuts the list short.
  void draw(std::size_t link, QuickRandom random, double most_noise,
            std::vector<PairGroup>& groups) const;
  /// What one more channel would make, which may be nothing.
  void draw_channel(std::size_t link, QuickRandom random, double most_noise,
                    std::vector<PairGroup>& groups) const;
  /// From a snapshot of in_one_slot(question).
  void read(std::size_t link, const Snapshot& by_age, double most_noise,
            std::vector<PairGroup>& groups) const;
  /// With every channel up in every slot.
  void list_all(std::size_t link, double most_noise, std::vector<PairGroup>& groups) const;
  /// `scale` times the mean counts, rounded up.
  void list_means(std::size_t link, double scale, double most_noise,
                  std::vector<PairGroup>& groups) const;

 private:
  struct Source {
    double p;
    int channels;
    double noise;
    /// -ln P(no pair of one age), without a lifetime.
    double hazard;
    /// With one: the sums of that up to each age.
    std::vector<double> hazards;
  };

  double chance_at(const Source& source, int age) const;
  double hazard_before(const Source& source, int age) const;
  /// The age whose hazard takes the sum past `hazard`, or the number of slots.
  int age_at(const Source& source, double hazard) const;
  double noise_at(const Source& source, int age) const { return source.noise + age * decay_; }

  int slots_;
  double lifetime_;
  /// The noise that a pair gains in a slot.
  double decay_;
  std::vector<Source> sources_;
  SnapshotSampler one_slot_;
};

}  // namespace entcap
