// A block's pairs under a coherence time, where those of one link differ in fidelity. They are
// listed link by link, so that a block costs what its pairs cost, however many slots it has.
#pragma once

#include <cmath>
#include <span>
#include <vector>

#include <memory>
#include <mutex>
#include "entcap/question.hpp"
#include "network/lazy_snapshot.hpp"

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

/// Whether a block's value depends on the ages of its pairs.
bool ages_matter(const Question& question);

/// The question without decay, in one slot. No pair of a link is better than that link is there.
Question without_decay(const Question& question);

/// For a question that lists_fidelities(): its own lists, or else those of its fullest block.
std::vector<std::vector<double>> listed_fidelities(const Question& question);

/// Throws InputError if the question lists_fidelities(). `task` is what needs every snapshot to be
/// counts on one network, such as "drawing snapshots".
void require_counts(const Question& question, std::string_view task);

/// Throws InputError if a link's counts, in a snapshot of in_one_slot(question), overfill its
/// memories.
void check_memories(const Question& question, const Snapshot& snapshot);

struct Outcomes;

/// Lists the pairs that a question's links have left at the end of a block. Each call adds a link's
/// groups to `groups`, the best first, and leaves out those whose noise is above `most_noise`.
class PairAges {
 public:
  explicit PairAges(const Question& question);
  ~PairAges();

  const Question& question() const { return question_; }

  /// The chances that the links are up, as counts of 0 or 1. A link that is not up holds no pair.
  /// One that is up may still lose all that it has in its memories, or by purification.
  PairCounts chances_up() const;
  /// At random, given that the link is up. A lower `most_noise` only cuts the list short.
  void draw(std::size_t link, QuickRandom random, double most_noise,
            std::vector<PairGroup>& groups) const;
  /// The first half of draw(): what the link makes, until it has `most_pairs`. Unless it can fill
  /// its memories, the pairs that will be lost are left out already.
  void draw_made(std::size_t link, QuickRandom& random, double most_noise, int most_pairs,
                 std::vector<PairGroup>& groups) const;
  /// The second half: changes the groups from `first` on into what the memories and the
  /// purification leave of them.
  void keep(std::size_t link, QuickRandom& random, double most_noise, std::size_t first,
            std::vector<PairGroup>& groups) const;
  /// As draw_made(): what one more channel would make, which may be nothing.
  void draw_channel(std::size_t link, QuickRandom random, double most_noise,
                    std::vector<PairGroup>& groups) const;
  /// From a snapshot of in_one_slot(question).
  void read(std::size_t link, const Snapshot& by_age, double most_noise,
            std::vector<PairGroup>& groups) const;
  /// With every channel up in every slot, and every join working.
  void list_all(std::size_t link, double most_noise, std::vector<PairGroup>& groups) const;
  /// `scale` times counts that are no worse than the mean ones, for a link that does not purify.
  void list_means(std::size_t link, double scale, double most_noise,
                  std::vector<PairGroup>& groups) const;

  /// Of a pair that is not purified.
  double noise_at(std::size_t link, int age) const { return noise_at(sources_[link], age); }

  /// Null if they are too many. They are listed at the first call.
  const Outcomes* outcomes() const;
  /// The snapshot of in_one_slot(question) for a drawn one of chances_up(), or for the numbers of
  /// outcomes. No link may purify.
  Snapshot by_age(const LazySnapshot& snapshot) const;

 private:
  struct Source {
    double p;
    int channels;
    double noise;
    /// Without a limit, more than it can make.
    int memories;
    bool fills_memories;
    int rounds;
    /// -ln P(no pair of one age).
    double hazard;
    /// Where lost pairs are left out at once: the sums of that up to each age.
    std::vector<double> hazards;
  };

  double survival(int age) const { return std::exp(-age / lifetime_); }
  double hazard_before(const Source& source, int age) const;
  /// The age whose hazard takes the sum past `hazard`, or the number of slots.
  int age_at(const Source& source, double hazard) const;
  double noise_at(const Source& source, int age) const { return source.noise + age * decay_; }

  Question question_;
  int slots_;
  /// The counts of a link in a snapshot.
  std::size_t places_;
  double lifetime_;
  /// The noise that a pair gains in a slot.
  double decay_;
  std::vector<Source> sources_;
  SnapshotSampler one_slot_;
  mutable std::once_flag listing_outcomes_;
  mutable std::unique_ptr<Outcomes> outcomes_;
};

}  // namespace entcap
