// All fields of all points would be far too many to send. So the processes compare a digest of each
// point, and then the fields of the first point that differs, to name the cause.
#include "experiments/same_points.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "capacity/job_fields.hpp"
#include "experiments/journal.hpp"

namespace entcap::experiments {
namespace {

std::vector<JobField> fields_of_point(const Plan& plan, std::size_t index) {
  const Point& point = plan.points[index];
  const CapacityOptions options = plan.settings(point).capacity;
  std::vector<JobField> fields = job_fields(plan.question(point), options);
  // A point's result is saved under its memory limit too.
  fields.push_back({"the memory limit",
                    options.memory_limit ? std::to_string(*options.memory_limit) : "not set"});
  for (JobField& field : fields) field.name = fmt::format("in point {}, {}", index + 1, field.name);
  return fields;
}

}  // namespace

void require_same_points(const Plan& plan, const RunOptions& options, Team& team) {
  if (team.size() == 1) return;
  team.require_same({{"the experiment's number of points", std::to_string(plan.points.size())},
                     {"the output folder", "'" + options.folder.string() + "'"},
                     {"--fresh", options.fresh ? "set" : "not set"}});
  std::vector<JobField> digests;
  digests.reserve(plan.points.size());
  for (const Point& point : plan.points) {
    digests.push_back({fmt::format("the digest of point {}", digests.size() + 1),
                       task_key(plan.question(point), plan.settings(point).capacity)});
  }
  try {
    team.require_same(digests);
  } catch (const MismatchError& mismatch) {
    const auto differing = std::ranges::find(digests, mismatch.field(), &JobField::name);
    team.require_same(fields_of_point(plan, differing - digests.begin()));
    throw;
  }
}

}  // namespace entcap::experiments
