// The calls of a team. support/team/ holds their parts.
#include "entcap/team.hpp"

#include <oneapi/tbb/info.h>

#include <algorithm>
#include <thread>

#include "support/team/comparison.hpp"
#include "support/team/job_runner.hpp"
#include "support/team/meetings.hpp"

namespace entcap {

Team::Team() = default;
Team::Team(std::unique_ptr<Transport> transport) : transport_(std::move(transport)) {}
Team::Team(Team&&) noexcept = default;
Team& Team::operator=(Team&&) noexcept = default;
Team::~Team() = default;

int Team::threads(int wanted) const {
  const int usable = tbb::info::default_concurrency();
  if (wanted > 0) return std::min(wanted, usable);
  if (!transport_) return usable;
  const int fair = static_cast<int>(std::thread::hardware_concurrency()) / transport_->local_size();
  return std::clamp(fair, 1, usable);
}

void Team::share(const Job& job) {
  run_together([&] {
    const int count = threads(job.threads);
    Connection* connection = nullptr;
    if (size() > 1) {
      // No process may ask for a unit before the leader has begun the job.
      meetings().meet(Purpose::job);
      connection = &meetings().connection();
    }
    work_seconds_ += run_job(job, connection, count);
  });
}

std::string Team::broadcast(std::string bytes) {
  if (size() == 1) return bytes;
  run_together([&] {
    bytes = std::move(meetings().meet(Purpose::broadcast, leads() ? std::move(bytes) : "").front());
  });
  return bytes;
}

void Team::require_same(const std::vector<JobField>& fields) {
  if (size() > 1) run_together([&] { compare_fields(meetings(), fields); });
}

void Team::run_together(const std::function<void()>& step) {
  if (size() == 1) return step();
  meetings().run_step(step);
}

bool Team::connected() const {
  return !meetings_ || !meetings_->connection().failed();
}

Meetings& Team::meetings() {
  if (!meetings_) meetings_ = std::make_unique<Meetings>(*transport_);
  return *meetings_;
}

}  // namespace entcap
