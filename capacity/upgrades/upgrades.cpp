#include "entcap/upgrades.hpp"

#include <algorithm>
#include <cmath>

#include "capacity/fair/fair.hpp"
#include "capacity/scaling.hpp"
#include "capacity/settings.hpp"
#include "capacity/upgrades/parts.hpp"
#include "entcap/error.hpp"
#include "network/valuation.hpp"

namespace entcap {
namespace {

/// Seconds, where the user sets no limit.
constexpr double default_exact_limit = 60;
constexpr double default_sampling_limit = 10;
/// Shares of the time that is left.
constexpr double most_for_exact = 0.8;
constexpr double most_for_distribution = 0.15;
/// For the estimates that follow an exact run which was stopped.
constexpr double parting_seconds = 0.3;
constexpr std::uint64_t distribution_samples = 1'000'000;

void check(const CapacityOptions& options) {
  check_options(options);
  const Method method = options.method;
  if (method != Method::automatic && method != Method::exact && method != Method::sample) {
    throw InputError("upgrades need the method auto, exact or sample");
  }
  if (options.policy != Policy::optimal || options.solver != SnapshotSolver::paths || options.gap ||
      options.risk || !options.checkpoint.empty()) {
    throw InputError("upgrades take no policy, solver, gap, risk or checkpoint");
  }
}

/// Calls `part` with `run` cut down to `seconds`.
template <class Part>
auto within(const Run& run, double seconds, const Part& part) {
  Deadline deadline(run.deadline, seconds);
  return part(run.until(deadline));
}

Upgrades find_derivatives(const Run& run, const Question& asked) {
  const CapacityOptions& options = run.options;
  if (options.method == Method::exact) {
    const auto attempt = [&](const Run& part) { return exact_upgrades(part, asked, false); };
    if (auto exact = within(run, options.time_limit.value_or(default_long_limit), attempt))
      return *exact;
  } else if (options.method == Method::automatic) {
    const auto attempt = [&](const Run& part) { return exact_upgrades(part, asked, true); };
    const double seconds =
        options.time_limit ? most_for_exact * run.deadline.left() : default_exact_limit;
    if (auto exact = within(run, seconds, attempt)) return *exact;
  }
  if (options.method == Method::exact || run.deadline.interrupted()) {
    Deadline parting(parting_seconds);
    Upgrades rough = sampled_upgrades(run.until(parting), asked, true);
    rough.stop = Stop::time_limit;
    return rough;
  }
  const bool unlimited = options.time_limit || options.samples;
  return within(run, unlimited ? Deadline::never : default_sampling_limit,
                [&](const Run& part) { return sampled_upgrades(part, asked, true); });
}

/// For a network whose derivatives are exact, and whose distribution or connection is not.
void add_sampled_distribution(const Run& run, const Question& asked, Upgrades& result) {
  CapacityOptions options = run.options;
  options.samples = options.samples.value_or(distribution_samples);
  Deadline deadline(run.deadline, default_sampling_limit);
  const Upgrades sampled =
      sampled_upgrades({run.problem, options, run.team, deadline, run.ceiling}, asked, false);
  result.samples = sampled.samples;
  result.connected = sampled.connected;
  if (!result.distribution_exact) result.distribution = sampled.distribution;
}

void scale(Upgrades& result, double factor) {
  result.capacity = scaled(result.capacity, factor);
  for (LinkUpgrade& link : result.links) {
    link.by_p = scaled(link.by_p, factor);
    link.extra_channel = scaled(link.extra_channel, factor);
    link.by_fidelity = scaled(link.by_fidelity, factor);
    link.fidelity_jump = scaled(link.fidelity_jump, factor);
  }
  for (RepeaterUpgrade& repeater : result.repeaters) {
    repeater.by_q = scaled(repeater.by_q, factor);
    repeater.by_swap_quality = scaled(repeater.by_swap_quality, factor);
    repeater.swap_quality_jump = scaled(repeater.swap_quality_jump, factor);
  }
  for (CapacityBin& bin : result.distribution) {
    bin = {factor * bin.low, factor * bin.high, factor * bin.capacity, bin.probability};
  }
}

template <class Item>
void rank(std::vector<Item>& items, Figure Item::*figure) {
  std::stable_sort(items.begin(), items.end(), [&](const Item& a, const Item& b) {
    return (a.*figure).value > (b.*figure).value;
  });
}

}  // namespace

std::vector<std::size_t> repeaters_of(const Network& network) {
  std::vector<bool> linked(network.nodes().size());
  for (const Link& link : network.links()) linked[link.from] = linked[link.to] = true;
  for (const Demand& demand : network.demands()) {
    for (const std::size_t user : {demand.source, demand.target}) {
      if (network.demands().size() == 1 || !network.nodes()[user].q) linked[user] = false;
    }
  }
  std::vector<std::size_t> repeaters;
  for (std::size_t node = 0; node < linked.size(); ++node) {
    if (linked[node]) repeaters.push_back(node);
  }
  return repeaters;
}

bool has_dead_parts(const Network& network) {
  return std::ranges::any_of(network.links(), [](const Link& link) { return link.p == 0; }) ||
         std::ranges::any_of(repeaters_of(network),
                             [&](std::size_t node) { return network.swap_gain(node) == 0; });
}

double nudged(double q) {
  return q + nudge > 1 ? q - nudge : q + nudge;
}

std::optional<Question> with_lenient_limits(const Question& question) {
  Question lenient = question;
  bool limited = false;
  lenient.network.clear_demands();
  for (Demand demand : question.network.demands()) {
    const double least = demand.min_fidelity.value_or(question.value.min_fidelity.value_or(0.25));
    demand.min_fidelity = std::max(0.25, least - 4 * nudge);
    limited = limited || least > 0.25;
    lenient.network.add_demand(demand);
  }
  return limited && question.value.measure != Measure::pairs ? std::optional(lenient)
                                                             : std::nullopt;
}

Upgrades upgrades(const Network& network, const CapacityOptions& options) {
  return upgrades_of({network}, options);
}

Upgrades upgrades_of(const Question& question, const CapacityOptions& options) {
  question.validate();
  check(options);
  if (is_fair_among_several(question)) {
    throw InputError(
        "upgrades take the objective total; for those of a fair rate, give the demands the weights "
        "of its schedule");
  }
  Deadline deadline(options.time_limit.value_or(Deadline::never), options.interrupt);
  Team alone;
  // A product that is in the wrong unit, or that a lower fidelity would end, must keep its own
  // values and links.
  const bool plain = question.value.measure == Measure::pairs && question.block.slots == 1 &&
                     Valuation(question.network, question.value).product_factor() == 1;
  const Problem problem(question, plain ? Problem::Form::simplest : Problem::Form::as_asked,
                        options);
  const auto report = [&](const Progress& progress) {
    if (options.progress) options.progress(progress);
    return true;
  };
  const Run run{
      problem, options, alone, deadline, solve_full_snapshot(problem, options, deadline).upper,
      report};

  const bool may_be_exact = options.method != Method::sample;
  const std::optional<double> connected =
      may_be_exact ? within(run, most_for_distribution * deadline.left(), exact_connection)
                   : std::nullopt;
  Upgrades result = find_derivatives(run, question);
  if (result.exact) {
    const auto distribution = within(run, deadline.left() / 2, exact_distribution);
    result.distribution_exact = distribution.has_value();
    if (distribution) result.distribution = *distribution;
    for (const CapacityBin& bin : result.distribution)
      result.connected.value += bin.capacity > 0 ? bin.probability : 0;
    if (!distribution) add_sampled_distribution(run, question, result);
  }
  if (connected) result.connected = {*connected};
  // With one demand, the fair rate is the weighted total over the weight squared.
  const double weight =
      question.objective == Objective::fair ? question.network.demands().front().weight : 1;
  scale(result, problem.factor / (weight * weight));
  if (deadline.interrupted()) result.stop = Stop::interrupted;
  if (!result.has_figures()) result = {.stop = result.stop};
  rank(result.links, &LinkUpgrade::by_p);
  rank(result.repeaters, &RepeaterUpgrade::by_q);
  result.seconds = deadline.elapsed();
  return result;
}

}  // namespace entcap
