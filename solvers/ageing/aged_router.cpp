#include "solvers/ageing/aged_router.hpp"

#include <numeric>
#include "entcap/error.hpp"
#include "network/outcomes.hpp"
#include "solvers/ageing/aged_solver.hpp"
#include "solvers/cbc_allowance.hpp"
#include "solvers/local_policy.hpp"

namespace entcap {
namespace {

/// What the routers share: listing a snapshot's pairs.
class AgedRouter : public Router {
 public:
  AgedRouter(std::shared_ptr<const PairAges> ages, AgedSnapshots snapshots)
      : question_(ages->question()),
        ages_(std::move(ages)),
        by_age_(snapshots == AgedSnapshots::by_age) {}

  Range value(const Snapshot& snapshot, Effort& effort) override {
    if (by_age_) return value_by_age(snapshot, effort);
    return listed_value(effort, [&](std::size_t link, double most_noise) {
      for (const PairGroup& group : ages_->outcomes()->held[link][snapshot[link]]) {
        if (group.noise <= most_noise) pairs_.groups.push_back(group);
      }
    });
  }

  Range lazy_value(const LazySnapshot& snapshot, Effort& effort) override {
    if (by_age_) return Router::lazy_value(snapshot, effort);
    return listed_value(effort, [&](std::size_t link, double most_noise) {
      if (snapshot[link] > 0)
        ages_->draw(link, snapshot.random_for(link), most_noise, pairs_.groups);
    });
  }

 protected:
  virtual Range solve(Effort& effort) = 0;

  Range value_by_age(const Snapshot& snapshot, Effort& effort) {
    return listed_value(effort, [&](std::size_t link, double most_noise) {
      ages_->read(link, snapshot, most_noise, pairs_.groups);
    });
  }

  const Question& in_one_slot() {
    if (!one_slot_) one_slot_ = entcap::in_one_slot(question_);
    return *one_slot_;
  }

  const Question& question_;
  /// The links that are listed, each with the most noise of a pair that matters.
  std::vector<std::size_t> links_;
  std::vector<double> most_noise_;
  HeldPairs pairs_;

 private:
  template <class List>
  Range listed_value(Effort& effort, const List& list) {
    pairs_.clear();
    for (std::size_t place = 0; place < links_.size(); ++place) {
      list(links_[place], most_noise_[place]);
      pairs_.end_link();
    }
    effort.spent += links_.size() + pairs_.groups.size();
    return solve(effort);
  }

  std::shared_ptr<const PairAges> ages_;
  bool by_age_;
  std::optional<Question> one_slot_;
};

/// The optimum, or the `greedy` policy.
class AgedSearch final : public AgedRouter {
 public:
  AgedSearch(std::shared_ptr<const PairAges> ages, AgedSnapshots snapshots, bool greedy,
             const Deadline& deadline)
      : AgedRouter(std::move(ages), snapshots),
        solver_(question_, deadline),
        greedy_(greedy),
        deadline_(deadline) {
    links_ = solver_.graph().asked_link;
    most_noise_ = solver_.graph().most_pair_noise;
  }

  void reweigh(std::span<const double> weights) override { solver_.reweigh(weights); }

  void add_rates(double factor, std::span<double> rates) override {
    for (const PathSet::Entry& path : solver_.paths().entries()) {
      if (path.value > 0)
        rates[path.demand] +=
            factor * path.count * (path.value / solver_.graph().weight(path.demand));
    }
  }

  Routing routing(const Snapshot& snapshot, std::uint64_t steps) override {
    Effort effort{steps};
    const Range range = value_by_age(snapshot, effort);
    if (greedy_ && !range.exact() && !deadline_.passed()) {
      throw Error(
          "greedy cannot find the most valuable path: too many trade gain against fidelity or "
          "hops");
    }
    const auto ages = static_cast<std::size_t>(ages_of(question_));
    std::vector<std::size_t> link_of_group;
    for (std::size_t place = 0; place < links_.size(); ++place) {
      for (const PairGroup& group : pairs_.of(static_cast<int>(place)))
        link_of_group.push_back(links_[place] * ages + group.age);
    }
    const Valuation valuation(question_.network, question_.value);
    std::vector<Path> paths;
    for (const PathSet::Entry& path : solver_.paths().entries()) {
      std::vector<std::size_t> links;
      for (const int group : solver_.paths().links(path)) links.push_back(link_of_group[group]);
      paths.push_back(
          valuation.path(in_one_slot().network, path.demand, std::move(links), path.count));
    }
    Routing found = make_routing(std::move(paths));
    if (greedy_) return found;
    found.optimal = is_settled(range);
    found.upper = range.exact() ? found.capacity : range.upper * (1 + packing::proof_tolerance);
    return found;
  }

 private:
  Range solve(Effort& effort) override {
    return greedy_ ? solver_.greedy(pairs_, effort) : solver_.optimum(pairs_, effort);
  }

  ageing::AgedSolver solver_;
  bool greedy_;
  const Deadline& deadline_;
};

Question with_flawless_links(Question question) {
  for (std::size_t link = 0; link < question.network.links().size(); ++link)
    question.network.set_fidelity(link, 1);
  return question;
}

class AgedLocalPolicy final : public AgedRouter {
 public:
  AgedLocalPolicy(std::shared_ptr<const PairAges> ages, AgedSnapshots snapshots,
                  const Deadline& deadline)
      : AgedRouter(std::move(ages), snapshots),
        flawless_(with_flawless_links(question_)),
        policy_(flawless_, deadline),
        deadline_(deadline) {
    links_.resize(question_.network.links().size());
    std::iota(links_.begin(), links_.end(), 0);
    most_noise_.assign(links_.size(), HUGE_VAL);
  }

  Routing routing(const Snapshot& snapshot, std::uint64_t steps) override {
    return LocalPolicy(in_one_slot(), deadline_).routing(snapshot, steps);
  }

 private:
  Range solve(Effort& effort) override {
    return Range::exactly(policy_.value_of_aged(pairs_, effort));
  }

  /// The pairs bring the noise of their links.
  Question flawless_;
  LocalPolicy policy_;
  const Deadline& deadline_;
};

class SlightDecayRouter final : public Router {
 public:
  SlightDecayRouter(const Question& fresh, double noise_of_oldest, const Deadline& deadline)
      : network_(fresh.network),
        solver_(make_solver(fresh, SnapshotSolver::paths, deadline)),
        valuation_(fresh.network, fresh.value),
        oldest_{1, std::exp(-noise_of_oldest), 0} {}

  Range value(const Snapshot& snapshot, Effort& effort) override {
    const double upper = solver_->value(snapshot, effort).upper;
    double lower = 0;
    for (const PathSet::Entry& path : solver_->paths().entries()) {
      PathTotals totals;
      std::size_t node = network_.demands()[path.demand].source;
      for (const int index : solver_->paths().links(path)) {
        if (totals.hops > 0) totals = totals * PathTotals::of_swap(network_, node);
        totals = totals * PathTotals::of_link(network_.links()[index]) * oldest_;
        node = network_.links()[index].other(node);
      }
      lower += path.count * valuation_.value(path.demand, totals);
    }
    return checked_range(lower, upper);
  }

  Routing routing(const Snapshot&, std::uint64_t) override {
    throw Error("internal error: a routing needs the ages of the pairs");
  }
  void add_rates(double factor, std::span<double> rates) override {
    solver_->add_rates(factor, rates);
  }
  void restart() override { solver_->restart(); }
  void reweigh(std::span<const double> weights) override {
    solver_->reweigh(weights);
    valuation_.set_weights(weights);
  }

 private:
  const Network& network_;
  std::unique_ptr<PathRouter> solver_;
  Valuation valuation_;
  PathTotals oldest_;
};

}  // namespace

std::unique_ptr<Router> make_aged_router(std::shared_ptr<const PairAges> ages,
                                         AgedSnapshots snapshots, Policy policy,
                                         const Deadline& deadline) {
  if (policy == Policy::local)
    return std::make_unique<AgedLocalPolicy>(std::move(ages), snapshots, deadline);
  return std::make_unique<AgedSearch>(std::move(ages), snapshots, policy == Policy::greedy,
                                      deadline);
}

std::unique_ptr<Router> make_slight_decay_router(const Question& fresh, double noise_of_oldest,
                                                 const Deadline& deadline) {
  return std::make_unique<SlightDecayRouter>(fresh, noise_of_oldest, deadline);
}

}  // namespace entcap
