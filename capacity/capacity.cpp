#include "entcap/capacity.hpp"

#include "capacity/fair/fair.hpp"
#include "capacity/job_fields.hpp"
#include "capacity/total.hpp"
#include "entcap/methods.hpp"

namespace entcap {
namespace {

CapacityResult compute(const Turn& turn, const Question& question, const CapacityOptions& options) {
  Team alone;
  Team& team = options.team != nullptr ? *options.team : alone;
  CapacityResult result;
  // An exception anywhere in here, as from a bad checkpoint on the leader, reaches every process.
  team.run_together([&] {
    question.validate();
    check_options(options);
    if (team.size() > 1) team.require_same(job_fields(question, options));
    if (is_fair_among_several(question)) {
      result = fair_capacity(turn, question, options, team);
    } else {
      result = total_capacity(turn, question, options, team);
      finish_total(question, result);
    }
  });
  return result;
}

}  // namespace

CapacityResult capacity(const Network& network, const CapacityOptions& options) {
  return capacity_of({network}, options);
}

CapacityResult capacity_of(const Question& question, const CapacityOptions& options) {
  return Scheduler(options, Deadline::never).give(Deadline::never, [&](const Turn& turn) {
    return compute(turn, question, options);
  });
}

CapacityResult capacity_in(const Turn& turn, const Question& question, CapacityOptions options) {
  options.time_limit = turn.deadline.left();
  return compute(turn, question, options);
}

}  // namespace entcap
