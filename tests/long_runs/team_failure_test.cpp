// An exception on one process of a team reaches all of them. A hang here is a failure.
#include <chrono>

#include "entcap/capacity.hpp"
#include "entcap/experiment.hpp"
#include "entcap/methods.hpp"
#include "entcap/network_file.hpp"
#include "tests/long_runs/local_ranks.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

using namespace entcap;
using namespace entcap::test;

namespace {

const std::string unknown_type = "an exception of an unknown type was thrown";

Network grid(int side) {
  const std::string text = std::to_string(side);
  return parse_network("grid: {rows: " + text + ", cols: " + text + "}", {.p = 0.6, .q = 0.9});
}

/// Uses every call of a team, and then works until something fails.
void work_for_ever(Team& team, int) {
  team.run_together([&] {
    team.require_same({{"a", "1"}});
    team.broadcast("text");
    Job job = endless_job();
    job.overhear = [](const std::string&) {};
    team.share(job);
  });
}

}  // namespace

TEST_CASE("an error on any rank ends the job on all, with its message") {
  for (int failing = 0; failing < 3; ++failing) {
    const auto endings = on_ranks(3, [&](Team& team, int rank) {
      Job job = endless_job();
      if (rank == failing) {
        job.work = [](std::uint64_t, int) -> std::string { throw InputError("no"); };
      }
      team.share(job);
    });
    CHECK(endings == on_all(3, "input: no"));
  }
}

TEST_CASE("any callback of a job may throw anything") {
  struct Case {
    const char* name;
    bool on_leader_only;
    void (*spoil)(Job&);
  };
  const Case cases[] = {
      {"next", true,
       [](Job& job) { job.next = []() -> std::optional<std::uint64_t> { throw 1; }; }},
      {"collect", true, [](Job& job) { job.collect = [](auto, auto&) { throw 1; }; }},
      {"tick", true, [](Job& job) { job.tick = [] { throw 1; }; }},
      {"work", false, [](Job& job) { job.work = [](auto, int) -> std::string { throw 1; }; }},
      {"should_stop", false, [](Job& job) { job.should_stop = []() -> bool { throw 1; }; }},
      {"overhear", false, [](Job& job) { job.overhear = [](auto&) { throw 1; }; }},
      {"cancel", false, [](Job& job) {
         job.work = [](auto, int) -> std::string { throw 1; };
         job.cancel = [] { throw 2; };
       }}};
  for (const Case& test : cases) {
    for (int failing = 0; failing < (test.on_leader_only ? 1 : 2); ++failing) {
      CAPTURE(test.name, failing);
      const auto endings = on_ranks(3, [&](Team& team, int rank) {
        Job job = endless_job();
        job.overhear = [](const std::string&) {};
        if (rank == failing) test.spoil(job);
        team.share(job);
      });
      CHECK(endings == on_all(3, unknown_type));
    }
  }
}

TEST_CASE("a step's error reaches ranks that wait deeper inside it, and the team works on") {
  for (int failing = 0; failing < 3; ++failing) {
    std::vector<std::string> seen(3);
    std::vector<std::optional<int>> origins(3);
    const auto endings = on_ranks(3, [&](Team& team, int rank) {
      try {
        team.run_together([&] {
          if (rank == failing) throw InputError("file", 7, "no");
          try {
            team.run_together([&] { team.share(endless_job()); });
          } catch (const InputError&) {
            team.broadcast("the others ignore the error, and go on");
          }
        });
      } catch (const InputError& error) {
        seen[rank] = error.file() + std::to_string(error.line()) + error.cause();
        origins[rank] = rank_of_origin(error);
      }
      seen[rank] += team.broadcast(rank == 0 ? ", again" : "");
    });
    CHECK(endings == on_all(3, ""));
    CHECK(seen == on_all(3, "file7no, again"));
    for (int rank = 0; rank < 3; ++rank) {
      CHECK(origins[rank] == (rank == failing ? std::nullopt : std::optional(failing)));
    }
  }
}

TEST_CASE("a transport that throws, at any moment on any rank, gives an error on all") {
  for (int failing = 0; failing < 3; ++failing) {
    for (int moment = 0; moment < 25; ++moment) {
      CAPTURE(failing, moment);
      int sent = 0;
      const auto one_send = [&](int rank, std::string&) {
        if (rank == failing && sent++ == moment) throw std::runtime_error("cut");
      };
      CHECK(on_ranks(3, work_for_ever, {.before_send = one_send}) == on_all(3, "cut"));

      sent = 0;
      const auto count = [&](int rank, std::string&) { sent += rank == failing ? 1 : 0; };
      const auto every_receive = [&](int rank) {
        if (rank == failing && sent >= moment) throw 1;
      };
      CHECK(on_ranks(3, work_for_ever, {count, every_receive}) == on_all(3, unknown_type));
    }
  }
}

TEST_CASE("a rank that can no longer send is noticed by its silence") {
  for (int failing = 0; failing < 2; ++failing) {
    for (const int moment : {2, 40}) {
      int sent = 0;
      const auto every_send = [&](int rank, std::string&) {
        if (rank == failing && sent++ >= moment) throw std::runtime_error("cut");
      };
      const auto endings =
          on_ranks(3, work_for_ever, {.before_send = every_send, .silence_limit = 1});
      const std::string lost = "rank " + std::to_string(failing) + " has sent nothing";
      for (int rank = 0; rank < 3; ++rank) {
        CHECK_THAT(endings[rank], has(rank == failing ? "cut" : lost));
      }
    }
  }
}

TEST_CASE("a rank that is only slow, in a call or between two, is waited for") {
  const auto dawdle = [](Team& team, int rank) {
    const auto pause = [rank] { std::this_thread::sleep_for(std::chrono::seconds(2 * rank)); };
    team.run_together(pause);
    pause();
    team.broadcast("");
  };
  CHECK(on_ranks(2, dawdle, {.silence_limit = 1.5}) == on_all(2, ""));
}

TEST_CASE("a team whose transport has failed refuses every later call") {
  int sent = 0;
  const auto one_send = [&](int, std::string&) {
    if (sent++ == 5) throw std::runtime_error("cut");
  };
  const auto try_again = [](Team& team, int rank) {
    try {
      work_for_ever(team, rank);
    } catch (const std::exception&) {
      if (!team.connected()) team.broadcast("");
    }
  };
  CHECK(on_ranks(2, try_again, {.before_send = one_send}) == on_all(2, "cut"));
}

TEST_CASE("a bad checkpoint is an error on every rank") {
  const Scratch scratch;
  const Network network = grid(4);
  for (const MethodInfo& info : methods()) {
    if (!info.resumable) continue;
    const Method method = info.method;
    const auto endings_with = [&](const std::string& file) {
      return on_ranks(3, [&](Team& team, int) {
        capacity(network, {.method = method, .checkpoint = file, .team = &team});
      });
    };
    for (const std::string& ending : endings_with(scratch.write("junk", "junk"))) {
      CHECK_THAT(ending, has("input: ") && has("not a checkpoint"));
    }
    for (const std::string& ending : endings_with(scratch.path("no/such/folder"))) {
      CHECK_THAT(ending, has("cannot write"));
    }
  }
}

TEST_CASE("a bad network on one rank, or a progress callback that throws, is an error on all") {
  const Network network = grid(8);
  const auto endings = on_ranks(
      3, [&](Team& team, int rank) { capacity(rank == 1 ? Network() : network, {.team = &team}); });
  CHECK_THAT(endings[1], has("input: "));
  CHECK(endings == on_all(3, endings[1]));

  for (const Method method :
       {Method::automatic, Method::exact, Method::bounds, Method::most_likely, Method::sample}) {
    for (const int count : {1, 3}) {
      CAPTURE(name_of(method), count);
      const auto throwing = [&](Team& team, int) {
        capacity(network, {.method = method,
                           .time_limit = 600,
                           .gap = 0,
                           .progress = [](const Progress&) { throw 1; },
                           .team = &team});
      };
      CHECK(on_ranks(count, throwing) == on_all(count, unknown_type));
    }
  }
}

TEST_CASE("an experiment's error on any rank reaches all") {
  const Scratch scratch;
  const experiments::Experiment experiment = experiments::read_experiment(
      scratch.write("e.yaml", "network: grid:2x2\nset: {p: 0.6}\nsweep: {q: [0.7, 0.8, 0.9]}\n"),
      [](const std::string&) {});
  const auto endless = [](const Question&, const CapacityOptions& options) {
    while (!*options.interrupt) std::this_thread::sleep_for(std::chrono::milliseconds(1));
    return CapacityResult{};
  };
  for (int failing = 0; failing < 2; ++failing) {
    const auto endings = on_ranks(2, [&](Team& team, int rank) {
      experiments::RunOptions options{.folder = scratch.path("out"), .compute = endless};
      if (rank == failing) options.progress = [](double, auto, auto) { throw Error("no"); };
      run_points(experiment, options, team);
    });
    CHECK(endings == on_all(2, "no"));
  }
  const auto endings = on_ranks(2, [&](Team& team, int) {
    run_points(experiment, {.folder = scratch.path("e.yaml/out")}, team);
  });
  for (const std::string& ending : endings) CHECK_THAT(ending, has("cannot create"));
}
