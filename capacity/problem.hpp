#pragma once

#include "capacity/factoring/piece.hpp"
#include "entcap/capacity.hpp"
#include "network/needs.hpp"
#include "network/pair_counts.hpp"

namespace entcap {

class Deadline;
class PairAges;
class Router;
class SnapshotSampler;

/// The most that cutting samples off at their range takes from a mean, as a share of that range.
/// Every interval's upper end allows for it.
inline constexpr double cut_off_share = 1e-12;

/// A question, and the forms of it that the methods work on.
struct Problem {
  /// `simplest` makes a question plain if its paths are all worth a multiple of their gain, and
  /// neglects a very slight decay. `by_age` always keeps the snapshots of in_one_slot().
  enum class Form { simplest, as_asked, by_age };
  /// What stands for the ages of a block's pairs.
  enum class Ages {
    /// Each is a link of its own, or they do not matter. Every method can take this.
    as_links,
    /// A snapshot says which links hold a pair, and its router draws their ages.
    drawn,
    /// A snapshot has the counts, and its range allows for whatever ages they have.
    neglected,
  };

  /// The limits in `options` decide whether the links' distributions are tabulated.
  explicit Problem(const Question& asked, const CapacityOptions& options = {});
  Problem(const Question& asked, Form form, const CapacityOptions& options);
  /// The same with other counts than the question's own.
  Problem(const Question& asked, PairCounts other_counts, const CapacityOptions& options);
  Problem(const Problem&) = delete;
  Problem& operator=(const Problem&) = delete;

  /// Whether C is 0, or so small that it underflows.
  bool worthless() const { return has_root() ? root.edges.empty() : !connected; }
  /// Whether the engine behind exact values and bounds can take the whole network.
  bool fits_engine() const { return has_root() && factoring::fits_engine(root); }
  /// By demand: the value of its best path, or a bound on it if that is hard to find; and the most
  /// that it can get in one snapshot without its weight.
  std::vector<double> best_path_values() const;
  std::vector<double> most_rates() const;
  /// By demand: a number of paths that a snapshot exceeds so seldom, even if a path is planted,
  /// that such snapshots have a mean of `cut_off_share` paths at most. With many tries on a link,
  /// it is far below the channels.
  std::vector<double> likely_most_paths() const;
  /// most_rates() for that many paths. Samples are cut off there, which narrows their range.
  std::vector<double> likely_most_rates() const;
  /// As make_router(), for the snapshots that sampler() draws.
  std::unique_ptr<Router> router(SnapshotSolver solver, Policy policy,
                                 const Deadline& deadline) const;
  std::shared_ptr<const SnapshotSampler> sampler() const;
  /// What a method that lists the snapshots goes through: `counts`, or the numbers of the links'
  /// outcomes. Null if there is no such list.
  const PairCounts* listed_counts() const;
  /// For one demand: no path is worth more than this times its gain.
  double best_worth_of_gain() const;
  bool has_root() const { return tabulated && traits.product_value; }

  /// What holds of the question under the options' policy.
  Traits traits;
  /// The capacity that was asked for is this times the capacity of `question`.
  double factor = 1;
  Ages ages = Ages::as_links;
  /// With a coherence time, unless the question is plain: as it was asked. If the ages matter, also
  /// the lists of its pairs.
  std::optional<Question> aged;
  std::shared_ptr<const PairAges> pair_ages;
  /// In one slot, and plain if every path is worth a multiple of its gain. Its counts are in
  /// `counts`, not in its links. Unless the ages are links, its pairs are fresh.
  Question question;
  const Network& network = question.network;
  /// For a checkpoint: the fingerprint of the question as it was asked, and fits_format_1().
  std::uint64_t fingerprint = 0;
  bool fits_format_1 = false;

  PairCounts counts;
  /// By link: the mean of a sum of independent tries, which no link's pairs exceed.
  std::vector<double> made;
  LossGraph graph;
  /// Each link's channels, or 0 if it can never carry a path.
  Snapshot useful;
  /// False only if no snapshot has a path of positive value.
  bool connected = false;
  /// False if tables of the links' distributions would break a limit, or would not say all
  /// of their pairs. There is then no root, which leaves sampling and the bounds from the mean
  /// counts.
  bool tabulated = false;
  factoring::Arena arena;
  factoring::Piece root;

 private:
  Problem(const Question& asked, std::optional<PairCounts> other_counts,
          const CapacityOptions& options, Form form);

  /// Empty for a product of q, which seldom needs them.
  std::vector<double> best_path_values_;
};

/// Problem::best_worth_of_gain(), for a question in one slot and the pairs in `useful`.
double best_worth_of_gain(const Question& question, const Snapshot& useful);

}  // namespace entcap
