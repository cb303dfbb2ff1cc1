#include "entcap/upgrades.hpp"

#include <algorithm>
#include <cmath>

#include "capacity/fair/fair.hpp"
#include "capacity/job_fields.hpp"
#include "capacity/scaling.hpp"
#include "capacity/settings.hpp"
#include "capacity/upgrades/parts.hpp"
#include "entcap/error.hpp"
#include "entcap/mention.hpp"
#include "network/aged_pairs.hpp"
#include "network/link_model.hpp"
#include "network/valuation.hpp"

namespace entcap {
namespace {

/// Seconds, where the user sets no limit.
constexpr double default_exact_limit = 60;
constexpr double default_sampling_limit = 10;
/// Of the limit. The chance of a connection is a side figure, which samples give too.
constexpr double most_for_connection = 0.15;
/// They give each bin's probability to a thousandth.
constexpr std::uint64_t distribution_samples = 1'000'000;

void check(const Question& question, const CapacityOptions& options) {
  check_options(options);
  if (is_fair_among_several(question)) {
    throw InputError(
        "upgrades take the objective total; for those of a fair rate, give the demands the weights "
        "of its schedule");
  }
  const Method method = options.method;
  if (method != Method::automatic && method != Method::exact && method != Method::sample) {
    throw InputError("upgrades need the method auto, exact or sample");
  }
  if (options.policy != Policy::optimal || options.solver != SnapshotSolver::paths || options.gap)
    throw InputError("upgrades take no policy, solver or gap");
  if (!options.checkpoint.empty() && method != Method::sample)
    throw InputError("upgrades keep a checkpoint only with " + mention("method", "sample"));
}

Upgrades find_derivatives(Scheduler& scheduler, const Run& run, const Question& asked) {
  const CapacityOptions& options = run.options;
  const bool automatic = options.method == Method::automatic;
  const bool limited = options.time_limit.has_value();
  const double for_exact = limited ? scheduler.deadline().left() : default_exact_limit;
  const double for_sampling = limited || options.samples ? Deadline::never : default_sampling_limit;
  const auto sampled = sampled_upgrades(options, asked, true);
  const auto exact = options.method == Method::sample
                         ? nullptr
                         : exact_upgrades(run, asked, automatic ? for_exact : Deadline::never);
  const Ways ways{
      .exact = [&](const Turn& turn) { return exact->work(run.in(turn)); },
      .sample =
          [&](const Turn& turn) {
            return Scheduler(turn, for_sampling).give(Deadline::never, [&](const Turn& own) {
              return sampled->work(run.in(own));
            });
          },
      .has_estimate = [&] { return sampled->has_result(); },
      .most_for_exact = for_exact};
  Stop stop = automatic ? scheduler.choose(ways)
              : exact ? scheduler.give(options.time_limit.value_or(default_long_limit), ways.exact)
                      : scheduler.give(Deadline::never, ways.sample);
  if (exact && exact->has_result()) return exact->result();
  if (exact && !sampled->has_result() && (!automatic || stop == Stop::interrupted)) {
    scheduler.give_parting(ways.sample);
    stop = Stop::time_limit;
  }
  Upgrades result = sampled->has_result() ? sampled->result() : Upgrades();
  result.stop = stop;
  return result;
}

/// For a network whose derivatives are exact.
void add_distribution(Scheduler& scheduler, const Run& run, const Question& asked,
                      Upgrades& result) {
  const auto distribution = scheduler.give(scheduler.deadline().left() / 2, [&](const Turn& turn) {
    return exact_distribution(run.in(turn));
  });
  if (distribution) {
    result.distribution_exact = true;
    result.distribution = *distribution;
    for (const CapacityBin& bin : result.distribution)
      result.connected.value += bin.capacity > 0 ? bin.probability : 0;
    return;
  }
  CapacityOptions options = run.options;
  options.samples = options.samples.value_or(distribution_samples);
  const auto sampled = sampled_upgrades(options, asked, false);
  const auto sample = [&](const Turn& turn) {
    return sampled->work({run.problem, options, run.team, turn.deadline, run.ceiling});
  };
  scheduler.give(default_sampling_limit, sample);
  if (!sampled->has_result()) scheduler.give_parting(sample);
  const Upgrades estimated =
      sampled->has_result() ? sampled->result() : Upgrades{.connected = {0, Interval{0, 1, 1}}};
  result.samples = estimated.samples;
  result.connected = estimated.connected;
  result.distribution = estimated.distribution;
}

void scale(Upgrades& result, double factor) {
  result.capacity = scaled(result.capacity, factor);
  for (LinkUpgrade& link : result.links) {
    link.by_p = scaled(link.by_p, factor);
    link.extra_channel = scaled(link.extra_channel, factor);
    link.one_db = scaled(link.one_db, factor);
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

Upgrades find_upgrades(const Question& question, const CapacityOptions& options, Team& team) {
  Scheduler scheduler(options, options.time_limit.value_or(Deadline::never));
  Deadline deadline(scheduler.deadline(), Deadline::never);
  // A product that is in the wrong unit, or that a lower fidelity would end, must keep its own
  // values and links.
  const bool plain = question.value.measure == Measure::pairs && question.block.slots == 1 &&
                     Valuation(question.network, question.value).product_factor() == 1 &&
                     !with_lenient_limits(question);
  // Drawn ages never show what a repeater with q = 0 would connect.
  const bool by_age = ages_matter(question) && has_dead_parts(question);
  const Problem problem(question,
                        plain    ? Problem::Form::simplest
                        : by_age ? Problem::Form::by_age
                                 : Problem::Form::as_asked,
                        options);
  const Run run{problem, options, team, deadline,
                solve_full_snapshot(problem, options, deadline).upper};

  std::optional<double> connected;
  if (options.method != Method::sample) {
    connected = scheduler.give(most_for_connection * deadline.left(),
                               [&](const Turn& turn) { return exact_connection(run.in(turn)); });
  }
  Upgrades result = find_derivatives(scheduler, run, question);
  if (result.exact) add_distribution(scheduler, run, question, result);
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

bool has_dead_parts(const Question& question) {
  const Network& network = question.network;
  const auto is_dead = [&](const Link& link) {
    return link.p == 0 || most_pairs_left(link, question.block.slots) == 0;
  };
  return std::ranges::any_of(network.links(), is_dead) ||
         std::ranges::any_of(repeaters_of(network),
                             [&](std::size_t node) { return network.swap_gain(node) == 0; });
}

bool drops_pairs(const Link& link, const Block& block) {
  return link.purify > 0 || (link.memories && *link.memories < (link.channels + 1) * block.slots);
}

bool has_fidelity_slope(const Question& question, const Link& link) {
  return question.value.measure != Measure::pairs || link.purify > 0;
}

double p_after_one_db(const Link& link) {
  // A single click needs a photon to cross only half of the fibre.
  return std::min(1.0,
                  link.p * std::pow(10, link.heralding == Heralding::single_click ? 0.05 : 0.1));
}

/// C is a polynomial in p, so these differences are exact to about the square of `share`. Near 0
/// and 1, it bends over a range of about one over the link's tries.
std::vector<StepInP> steps_in_p(const Link& link, const Block& block) {
  constexpr double share = 1e-5;
  const double p = link.p;
  const double bend = std::min(0.01, 1.0 / block.slots / link.channels);
  double step = share * std::max(std::min(p, 1 - p), bend);
  if (link.purify > 0) {
    // A purified pair takes several, so C starts from p = 0 as a higher power of p.
    constexpr double most_share = 1e-3;
    step = std::min(step, most_share * p);
    if (step == 0) return {};
  }
  if (step <= p && p + step <= 1) return {{0.5 / step, p + step}, {-0.5 / step, p - step}};
  if (p > 0.5) step = -step;
  return {{2 / step, p + step}, {-0.5 / step, p + 2 * step}};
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
  const bool has_slopes = question.value.measure != Measure::pairs || purifies(question.network);
  return limited && has_slopes ? std::optional(lenient) : std::nullopt;
}

Upgrades upgrades(const Network& network, const CapacityOptions& options) {
  return upgrades_of({network}, options);
}

Upgrades upgrades_of(const Question& question, const CapacityOptions& options) {
  Team alone;
  Team& team = options.team != nullptr && options.method == Method::sample ? *options.team : alone;
  Upgrades result;
  team.run_together([&] {
    question.validate();
    check(question, options);
    if (team.size() > 1) team.require_same(job_fields(question, options));
    result = find_upgrades(question, options, team);
  });
  return result;
}

}  // namespace entcap
