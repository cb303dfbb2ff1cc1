#include "entcap/ceilings.hpp"

#include <fmt/format.h>

#include "capacity/scheduler.hpp"
#include "entcap/error.hpp"
#include "entcap/mention.hpp"
#include "entcap/methods.hpp"

namespace entcap {
namespace {

/// Beside its ceilings a rate needs few digits, so by default it gets only this time.
constexpr double seconds_for_a_glance = 0.5;

bool leaves_the_effort_open(const CapacityOptions& options) {
  return options.method == Method::automatic && !options.time_limit && !options.gap &&
         !options.samples && !options.risk;
}

}  // namespace

double capacity_per_rate(const Question& question) {
  const double weight = question.network.demands().at(0).weight;
  return question.objective == Objective::fair ? 1 / weight : weight;
}

Ceilings ceilings_of(const Question& question, const CapacityOptions& options) {
  const Network& network = question.network;
  if (network.demands().size() > 1) {
    throw InputError(fmt::format(
        "ceilings are for one demand, but there are {}; choose its users with {} and {}",
        network.demands().size(), mention("source"), mention("target")));
  }
  question.validate();
  check_options(options);
  CapacityOptions rest = with_defaults(options);
  const Scheduler scheduler(options, rest.time_limit.value_or(Deadline::never));
  Ceilings ceilings{.direct = direct_ceiling(network), .network = network_ceiling(network)};
  CapacityOptions first = options;
  if (first.time_limit) first.time_limit = scheduler.deadline().left() / 2;
  ceilings.memory = memory_ceiling(network, first);
  if (leaves_the_effort_open(options)) {
    rest.time_limit = seconds_for_a_glance;
    ceilings.result = capacity_of(question, rest);
    if (ceilings.result.capacity || ceilings.result.stop == Stop::interrupted) return ceilings;
    rest = with_defaults(options);
  }
  const bool shares_limit = options.time_limit || rest.time_limit < default_long_limit;
  rest.time_limit = shares_limit ? std::optional(scheduler.deadline().left()) : std::nullopt;
  ceilings.result = capacity_of(question, rest);
  return ceilings;
}

}  // namespace entcap
