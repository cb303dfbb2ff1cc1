#include "entcap/upgrades.hpp"

#include <algorithm>
#include <cmath>

#include "capacity/settings.hpp"
#include "capacity/upgrades/parts.hpp"
#include "entcap/error.hpp"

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

Upgrades find_derivatives(const Run& run) {
  const CapacityOptions& options = run.options;
  if (options.method == Method::exact) {
    const auto attempt = [](const Run& part) { return exact_upgrades(part, false); };
    if (auto exact = within(run, options.time_limit.value_or(default_long_limit), attempt))
      return *exact;
  } else if (options.method == Method::automatic) {
    const auto attempt = [](const Run& part) { return exact_upgrades(part, true); };
    const double seconds =
        options.time_limit ? most_for_exact * run.deadline.left() : default_exact_limit;
    if (auto exact = within(run, seconds, attempt)) return *exact;
  }
  if (options.method == Method::exact || run.deadline.interrupted()) {
    Deadline parting(parting_seconds);
    Upgrades rough = sampled_upgrades(run.until(parting), true);
    rough.stop = Stop::time_limit;
    return rough;
  }
  const bool unlimited = options.time_limit || options.samples;
  return within(run, unlimited ? Deadline::never : default_sampling_limit,
                [](const Run& part) { return sampled_upgrades(part, true); });
}

/// For a network whose derivatives are exact, and whose distribution or connection is not.
void add_sampled_distribution(const Run& run, Upgrades& result) {
  CapacityOptions options = run.options;
  options.samples = options.samples.value_or(distribution_samples);
  Deadline deadline(run.deadline, default_sampling_limit);
  const Upgrades sampled =
      sampled_upgrades({run.problem, options, run.team, deadline, run.ceiling}, false);
  result.samples = sampled.samples;
  result.connected = sampled.connected;
  if (!result.distribution_exact) result.distribution = sampled.distribution;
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
  linked[network.source()] = linked[network.target()] = false;
  std::vector<std::size_t> repeaters;
  for (std::size_t node = 0; node < linked.size(); ++node) {
    if (linked[node]) repeaters.push_back(node);
  }
  return repeaters;
}

double nudged(double q) {
  constexpr double step = 0x1p-20;
  return q + step > 1 ? q - step : q + step;
}

Upgrades upgrades(const Network& network, const CapacityOptions& options) {
  return upgrades_of({network}, options);
}

Upgrades upgrades_of(const Question& question, const CapacityOptions& options) {
  question.validate();
  check(options);
  Deadline deadline(options.time_limit.value_or(Deadline::never), options.interrupt);
  Team alone;
  const Problem problem(question, options);
  const auto report = [&](const Progress& progress) {
    if (options.progress) options.progress(progress);
    return true;
  };
  const Run run{
      problem, options, alone, deadline, solve_full_snapshot(problem, options, deadline).upper,
      report};

  const bool may_be_exact = options.method != Method::sample;
  const auto connected =
      may_be_exact ? within(run, most_for_distribution * deadline.left(), exact_connection)
                   : std::nullopt;
  Upgrades result = find_derivatives(run);
  if (result.exact) {
    const auto distribution = within(run, deadline.left() / 2, exact_distribution);
    result.distribution_exact = distribution.has_value();
    if (distribution) result.distribution = *distribution;
    if (!distribution || !connected) add_sampled_distribution(run, result);
  }
  if (connected) result.connected = {*connected};
  if (deadline.interrupted()) result.stop = Stop::interrupted;
  rank(result.links, &LinkUpgrade::by_p);
  rank(result.repeaters, &RepeaterUpgrade::by_q);
  result.seconds = deadline.elapsed();
  return result;
}

}  // namespace entcap
