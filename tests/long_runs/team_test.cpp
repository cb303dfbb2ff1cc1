#include "entcap/team.hpp"

#include <deque>
#include <mutex>
#include <thread>

#include "entcap/capacity.hpp"
#include "entcap/error.hpp"
#include "entcap/network_file.hpp"
#include "tests/support/catch.hpp"

using namespace entcap;
using namespace entcap::test;

namespace {

struct Mailboxes {
  std::mutex mutex;
  std::vector<std::deque<Transport::Message>> boxes;
};

/// Processes played by threads.
class LocalTransport : public Transport {
 public:
  LocalTransport(Mailboxes& mail, int rank) : mail_(mail), rank_(rank) {}

  int rank() const override { return rank_; }
  int size() const override { return static_cast<int>(mail_.boxes.size()); }
  int local_size() const override { return size(); }
  void send(int receiver, std::string bytes) override {
    const std::lock_guard lock(mail_.mutex);
    mail_.boxes[receiver].push_back({rank_, std::move(bytes)});
  }
  std::optional<Message> receive() override {
    const std::lock_guard lock(mail_.mutex);
    if (mail_.boxes[rank_].empty()) return std::nullopt;
    const Message first = mail_.boxes[rank_].front();
    mail_.boxes[rank_].pop_front();
    return first;
  }

 private:
  Mailboxes& mail_;
  int rank_;
};

void on_ranks(int count, const std::function<void(Team&, int rank)>& body) {
  Mailboxes mail;
  mail.boxes.resize(count);
  std::vector<std::thread> ranks;
  ranks.reserve(count);
  for (int rank = 0; rank < count; ++rank) {
    ranks.emplace_back([&, rank] {
      Team team(std::make_unique<LocalTransport>(mail, rank));
      body(team, rank);
    });
  }
  for (std::thread& rank : ranks) rank.join();
}

/// A job that never runs out of units.
Job endless_job() {
  return {.next = [] { return std::optional<std::uint64_t>(0); },
          .work = [](std::uint64_t, int) { return std::string(); },
          .collect = [](std::uint64_t, const std::string&) {}};
}

}  // namespace

TEST_CASE("each unit is done once, in job after job") {
  for (const int count : {1, 3}) {
    std::vector<int> times_done(200);
    on_ranks(count, [&](Team& team, int) {
      for (std::uint64_t handed = 0, end = 50; end <= 200; end += 50) {
        team.share(
            {.next = [&] { return handed < end ? std::optional(handed++) : std::nullopt; },
             .work = [](std::uint64_t unit, int) { return std::to_string(unit); },
             .collect = [&](std::uint64_t,
                            const std::string& result) { ++times_done[std::stoi(result)]; }});
      }
    });
    CHECK(times_done == std::vector<int>(200, 1));
  }
}

TEST_CASE("an error on any rank ends the job on all, with its message") {
  for (int failing = 0; failing < 3; ++failing) {
    std::vector<std::string> messages(3);
    on_ranks(3, [&](Team& team, int rank) {
      Job job = endless_job();
      if (rank == failing)
        job.work = [](std::uint64_t, int) -> std::string { throw InputError("no"); };
      try {
        team.share(job);
      } catch (const InputError& error) {
        messages[rank] = error.what();
      }
    });
    CHECK(messages == std::vector<std::string>(3, "no"));
  }
}

TEST_CASE("a stop on one rank cancels the work on all") {
  std::vector<int> cancelled(3);
  on_ranks(3, [&](Team& team, int rank) {
    Job job = endless_job();
    job.should_stop = [rank] { return rank == 2; };
    job.cancel = [&, rank] { ++cancelled[rank]; };
    team.share(job);
  });
  CHECK(cancelled == std::vector<int>(3, 1));
}

TEST_CASE("every rank gets the leader's result, by every method") {
  const Network network = parse_network("grid: {rows: 3, cols: 4}", {.p = 0.6, .q = 0.9});
  for (int method = 0; method <= static_cast<int>(Method::sample); ++method) {
    const CapacityOptions options{.method = static_cast<Method>(method), .samples = 5000};
    std::vector<CapacityResult> results(3);
    on_ranks(3, [&](Team& team, int rank) {
      CapacityOptions shared = options;
      shared.team = &team;
      results[rank] = capacity(network, shared);
    });
    CHECK(results[0].lower == capacity(network, options).lower);
    CHECK((results[1] == results[0] && results[2] == results[0]));
  }
}
