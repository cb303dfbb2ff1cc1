#include "capacity/problem.hpp"

#include <algorithm>

#include <cmath>
#include "entcap/error.hpp"
#include "entcap/methods.hpp"
#include "network/canonical_form.hpp"
#include "network/link_model.hpp"
#include "network/outcomes.hpp"
#include "network/paths/pricing.hpp"
#include "network/sampler.hpp"
#include "network/snapshots.hpp"
#include "network/valuation.hpp"
#include "solvers/ageing/aged_router.hpp"
#include "solvers/router.hpp"
#include "support/deadline.hpp"

namespace entcap {
namespace {

/// The most takes about half a second, which keeps an interrupt from waiting longer. The least
/// takes too little time and memory to matter under any limit.
constexpr double most_entries = 4e7;
constexpr double least_entries = 5e5;
constexpr double entries_in_a_second = 2e7;
/// An entry takes 8 bytes, and the engine makes copies.
constexpr double bytes_for_an_entry = 64;
/// The best path under a limit on noise can take exponential time to find. Steps, unlike seconds,
/// give every run and every rank the same bound on it.
constexpr std::uint64_t steps_for_best_paths = 5'000'000;

double affordable_entries(const CapacityOptions& options) {
  const double by_time = entries_in_a_second * options.time_limit.value_or(Deadline::never);
  const double by_memory =
      static_cast<double>(options.memory_limit.value_or(SIZE_MAX)) / bytes_for_an_entry;
  return std::clamp(std::min(by_time, by_memory), least_entries, most_entries);
}

Snapshot useful_channels(const Network& network) {
  Snapshot possible = network.full_snapshot();
  for (std::size_t i = 0; i < possible.size(); ++i) {
    if (network.links()[i].p == 0) possible[i] = 0;
  }
  return without_useless_links(network, possible);
}

/// Up to the first number of counts, links × ages, the exact engine and the control variates gain
/// from a link for each age. Up to the second, a method that needs them gets them.
constexpr std::size_t few_counts = 500;
constexpr std::size_t most_counts = 10'000;
/// With so few, an exact value is quick however slight the decay.
constexpr std::size_t very_few_counts = 64;
/// A decay that adds at most this to a pair's noise changes a key rate by less than 10^-3.
constexpr double slight_noise = 1e-5;

double noise_of_oldest(const Block& block) {
  return (block.slots - 1) / block.coherence.value_or(HUGE_VAL);
}

bool lists_snapshots(Method method) {
  return info_of(method).must_be_exact || method == Method::most_likely;
}

Problem::Ages ages_in(Problem::Form form, const Question& asked, const CapacityOptions& options) {
  const std::size_t counts = asked.network.links().size() * asked.block.slots;
  const bool by_age = form == Problem::Form::by_age;
  const bool tied = ties_ages(asked);
  if (!ages_matter(asked) || by_age)
    return by_age && tied ? Problem::Ages::drawn : Problem::Ages::as_links;
  if (counts <= (lists_snapshots(options.method) ? most_counts : very_few_counts))
    return tied ? Problem::Ages::drawn : Problem::Ages::as_links;
  // Purification makes the counts depend on the ages too.
  if (form == Problem::Form::simplest && options.policy == Policy::optimal &&
      noise_of_oldest(asked.block) <= slight_noise && !purifies(asked.network))
    return Problem::Ages::neglected;
  return form == Problem::Form::simplest && counts <= few_counts && !tied ? Problem::Ages::as_links
                                                                          : Problem::Ages::drawn;
}

/// Whether the problem has a link for each age. Checkpoints of exact methods count on that even
/// where the ages do not matter.
bool keeps_ages(const Problem& problem, Problem::Form form, Method method) {
  return problem.aged && problem.ages == Problem::Ages::as_links && !ties_ages(*problem.aged) &&
         (form == Problem::Form::by_age || problem.pair_ages || lists_snapshots(method));
}

/// Where every path is worth a multiple of its gain, that multiple does not matter.
Question simplest_form(Question asked, const Traits& traits, bool ages_as_links) {
  if (!ages_as_links) asked.block.coherence.reset();
  if (!traits.product_value) return asked;
  asked.value = {};
  asked.objective = Objective::total;
  asked.network.set_terminals(asked.network.source(), asked.network.target());
  return asked;
}

Traits traits_in(Problem::Form form, const Question& asked, Policy policy) {
  if (!asked.pair_fidelities.empty())
    throw InputError(
        "a mean is over all snapshots, so the question must not list the pairs of one");
  Traits traits = traits_of(asked, policy);
  // A Problem drops the links that lie on no path, and keeps each link's count apart.
  if (const std::string_view unmet = Needs().unmet_by(traits); !unmet.empty())
    throw InputError("no method can take " + std::string(unmet));
  traits.product_value = traits.product_value && form == Problem::Form::simplest;
  return traits;
}

/// For a sum N of independent tries with this mean, and every t > 0, Chernoff's bound gives
/// P(N ≥ m) ≤ exp(mean × (e^t - 1) - t m). A planted pair adds 1 to N at most.
double likely_most(double mean, double most) {
  for (double m = std::floor(mean) + 1; mean > 0 && m + 1 < most; m = std::ceil(1.01 * m)) {
    const double t = std::log(m / mean);
    if (std::exp(m - mean - t * m) * most <= cut_off_share) return m + 1;
  }
  return most;
}

/// By link of in_one_slot(question): a share of the mean pairs that its tries make, before memories
/// and purification take any.
std::vector<double> means_made(const Question& question) {
  std::vector<double> means;
  for (const Link& link : question.network.links()) {
    const double mean = PairCount({.p = link.p, .channels = link.channels}, question.block).mean();
    means.insert(means.end(), ages_of(question), mean / ages_of(question));
  }
  return means;
}

const Network& into_one_slot(Question& question) {
  if (!is_in_one_slot(question)) question = in_one_slot(question);
  return question.network;
}

}  // namespace

Problem::Problem(const Question& asked, const CapacityOptions& options)
    : Problem(asked, Form::simplest, options) {}

Problem::Problem(const Question& asked, Form form, const CapacityOptions& options)
    : Problem(asked, std::nullopt, options, form) {}

Problem::Problem(const Question& asked, PairCounts other_counts, const CapacityOptions& options)
    : Problem(asked, std::move(other_counts), options, Form::simplest) {}

Problem::Problem(const Question& asked, std::optional<PairCounts> other_counts,
                 const CapacityOptions& options, Form form)
    : traits(traits_in(form, asked, options.policy)),
      factor((traits.product_value ? Valuation(asked.network, asked.value).value(0, {}) : 1) /
             asked.block.slots),
      ages(ages_in(form, asked, options)),
      aged(has_ages(asked.block) && !traits.product_value ? std::optional(asked) : std::nullopt),
      pair_ages(ages_matter(asked) || ages == Ages::drawn ? std::make_shared<PairAges>(asked)
                                                          : nullptr),
      question(simplest_form(asked, traits, keeps_ages(*this, form, options.method))),
      counts(other_counts          ? std::move(*other_counts)
             : ages == Ages::drawn ? pair_ages->chances_up()
                                   : PairCounts(question)),
      made(other_counts ? std::vector(counts.size(), double{max_channels}) : means_made(question)),
      graph(into_one_slot(question)),
      useful(useful_channels(network)) {
  if (!options.checkpoint.empty()) {
    fingerprint = entcap::fingerprint(asked);
    fits_format_1 = entcap::fits_format_1(asked);
  }
  double entries = 0;
  for (std::size_t i = 0; i < useful.size(); ++i) {
    connected = connected || useful[i] > 0;
    if (useful[i] > 1) entries += counts[i].table_size();
  }
  if (connected && !traits.product_value) {
    best_path_values_ = best_path_values();
    connected = std::ranges::any_of(best_path_values_, [](double value) { return value > 0; });
  }
  tabulated = ages == Ages::as_links && entries <= affordable_entries(options);
  if (tabulated && traits.product_value) root = factoring::make_piece(arena, graph, counts, useful);
}

std::vector<double> Problem::best_path_values() const {
  if (!best_path_values_.empty()) return best_path_values_;
  const PathGraph paths(question);
  const Deadline never;
  Budget budget(UINT64_MAX, never);
  Pricing pricing;
  pricing.assign(paths);
  pricing.aim(useful, budget);
  Budget searching(steps_for_best_paths, never);
  std::vector<double> values;
  for (std::size_t demand = 0; demand < paths.demands.size(); ++demand) {
    values.push_back(pricing.find(demand, useful, {}, 0, searching,
                                  [](const Pricing::Found&) { return HUGE_VAL; }));
  }
  return values;
}

std::vector<double> Problem::most_rates() const {
  std::vector<double> channels(network.nodes().size());
  for (std::size_t link = 0; link < useful.size(); ++link) {
    channels[network.links()[link].from] += useful[link];
    channels[network.links()[link].to] += useful[link];
  }
  std::vector<double> rates = best_path_values();
  for (std::size_t k = 0; k < rates.size(); ++k) {
    const Demand& demand = network.demands()[k];
    rates[k] *= std::min(channels[demand.source], channels[demand.target]) / demand.weight;
  }
  return rates;
}

std::vector<double> Problem::likely_most_paths() const {
  std::vector<double> channels(network.nodes().size());
  std::vector<double> means(channels.size());
  for (std::size_t link = 0; link < useful.size(); ++link) {
    for (const std::size_t end : {network.links()[link].from, network.links()[link].to}) {
      channels[end] += network.links()[link].channels;
      means[end] += made[link];
    }
  }
  std::vector<double> paths;
  for (const Demand& demand : network.demands()) {
    paths.push_back(std::min(likely_most(means[demand.source], channels[demand.source]),
                             likely_most(means[demand.target], channels[demand.target])));
  }
  return paths;
}

std::vector<double> Problem::likely_most_rates() const {
  std::vector<double> rates = most_rates();
  const std::vector<double> values = best_path_values();
  const std::vector<double> paths = likely_most_paths();
  for (std::size_t k = 0; k < rates.size(); ++k)
    rates[k] = std::min(rates[k], paths[k] * values[k] / network.demands()[k].weight);
  return rates;
}

std::unique_ptr<Router> Problem::router(SnapshotSolver solver, Policy policy,
                                        const Deadline& deadline) const {
  if (!pair_ages) return make_router(question, solver, policy, deadline);
  check_router(traits, solver, policy);
  return ages == Ages::neglected
             ? make_slight_decay_router(question, noise_of_oldest(aged->block), deadline)
             : make_aged_router(
                   pair_ages, ages == Ages::drawn ? AgedSnapshots::by_link : AgedSnapshots::by_age,
                   policy, deadline);
}

const PairCounts* Problem::listed_counts() const {
  if (ages == Ages::as_links) return &counts;
  const Outcomes* outcomes =
      ages == Ages::drawn && ties_ages(*aged) ? pair_ages->outcomes() : nullptr;
  return outcomes != nullptr ? &outcomes->numbers : nullptr;
}

std::shared_ptr<const SnapshotSampler> Problem::sampler() const {
  return std::make_shared<SnapshotSampler>(counts);
}

double Problem::best_worth_of_gain() const {
  return traits.product_value ? 1 : entcap::best_worth_of_gain(question, useful);
}

double best_worth_of_gain(const Question& question, const Snapshot& useful) {
  const PathGraph paths(question);
  const Deadline never;
  Budget budget(UINT64_MAX, never);
  Pricing pricing;
  pricing.assign(paths);
  pricing.aim(useful, budget);
  PathTotals best = pricing.best_totals(0);
  best.gain = 1;
  return paths.value(0, best);
}

}  // namespace entcap
