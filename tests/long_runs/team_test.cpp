// A team at work, and its refusal of processes that were given different jobs.
#include "entcap/team.hpp"

#include <cmath>

#include "entcap/capacity.hpp"
#include "entcap/network_file.hpp"
#include "entcap/version.hpp"
#include "tests/long_runs/local_ranks.hpp"
#include "tests/support/catch.hpp"

using namespace entcap;
using namespace entcap::test;

TEST_CASE("each unit is done once, in job after job") {
  for (const int count : {1, 3}) {
    std::vector<int> times_done(200);
    const auto endings = on_ranks(count, [&](Team& team, int) {
      for (std::uint64_t handed = 0, end = 50; end <= 200; end += 50) {
        team.share(
            {.next = [&] { return handed < end ? std::optional(handed++) : std::nullopt; },
             .work = [](std::uint64_t unit, int) { return std::to_string(unit); },
             .collect = [&](std::uint64_t,
                            const std::string& result) { ++times_done[std::stoi(result)]; }});
      }
    });
    CHECK(endings == on_all(count, ""));
    CHECK(times_done == std::vector<int>(200, 1));
  }
}

TEST_CASE("a stop on one rank cancels the work on all") {
  std::vector<int> cancelled(3);
  const auto endings = on_ranks(3, [&](Team& team, int rank) {
    Job job = endless_job();
    job.should_stop = [rank] { return rank == 2; };
    job.cancel = [&, rank] { ++cancelled[rank]; };
    team.share(job);
  });
  CHECK(endings == on_all(3, ""));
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
      // Resources may suit each machine.
      shared.threads = rank;
      shared.memory_limit = std::size_t{100'000'000} * (rank + 1);
      results[rank] = capacity(network, shared);
    });
    CHECK(results[0].lower == capacity(network, options).lower);
    CHECK((results[1] == results[0] && results[2] == results[0]));
  }
}

TEST_CASE("a mismatch names the first field that differs, and the first rank with it") {
  std::vector<std::string> named(4);
  const auto endings = on_ranks(4, [&](Team& team, int rank) {
    team.require_same({{"a", "1"}});
    try {
      team.require_same({{"a", "1"}, {"b", rank >= 2 ? "3" : "2"}, {"c", std::to_string(rank)}});
    } catch (const MismatchError& error) {
      named[rank] = error.field() + std::to_string(error.rank());
      throw;
    }
  });
  CHECK(named == on_all(4, "b2"));
  CHECK(endings ==
        on_all(4, "input: the ranks were given different jobs: b is 2 on rank 0, but 3 on rank 2"));
}

TEST_CASE("a list of fields that is longer on either side is a mismatch") {
  for (const int longer : {0, 1}) {
    const auto endings = on_ranks(2, [&](Team& team, int rank) {
      std::vector<JobField> fields{{"a", "1"}};
      if (rank == longer) fields.push_back({"the extra", ""});
      team.require_same(fields);
    });
    for (const std::string& ending : endings) CHECK_THAT(ending, has("gives the extra"));
  }
}

TEST_CASE("ranks of different releases are refused") {
  const auto compare = [](Team& team, int) { team.require_same({}); };
  const auto other_version = [](int, std::string& bytes) {
    const std::size_t at = bytes.find(version());
    if (at != std::string::npos && bytes.find("on rank") == std::string::npos) bytes[at] = 'X';
  };
  for (const std::string& ending : on_ranks(2, compare, {.before_send = other_version})) {
    CHECK_THAT(ending, has("input: ") && has("the release of entcap is X"));
  }
  const auto other_protocol = [](int rank, std::string& bytes) {
    if (rank == 1) bytes = "done";
  };
  for (const std::string& ending : on_ranks(2, compare, {.before_send = other_protocol})) {
    CHECK_THAT(ending, has("rank 1 runs another release"));
  }
}

TEST_CASE("capacity() refuses ranks that differ in anything that the answer depends on") {
  const Network grid = parse_network("grid: {rows: 2, cols: 3}", {.p = 0.6, .q = 0.9});
  const auto refused = [&](const std::string& field,
                           const std::function<void(Network&, CapacityOptions&)>& change) {
    const auto endings = on_ranks(3, [&](Team& team, int rank) {
      Network network = grid;
      CapacityOptions options{.method = Method::enumerate, .team = &team};
      if (rank == 2) change(network, options);
      capacity(network, options);
    });
    CHECK_THAT(endings[0], has("input: ") && has(field + " is ") && has("on rank 2"));
    CHECK(endings == on_all(3, endings[0]));
  };
  using N = Network&;
  using O = CapacityOptions&;
  refused("number of nodes", [](N n, O) { n.add_node("more"); });
  refused("number of links", [](N n, O) { n.add_link({.from = 0, .to = 4}); });
  refused("the source", [](N n, O) {
    n.set_q(n.source(), 0.9);
    n.set_terminals(1, n.target());
  });
  refused("the target", [](N n, O) {
    n.set_q(n.target(), 0.9);
    n.set_terminals(n.source(), 1);
  });
  refused("q of the network's node '" + grid.nodes()[1].id + "'", [](N n, O) { n.set_q(1, 0.8); });
  refused("p of the network's link 3", [](N n, O) { n.set_p(3, std::nextafter(0.6, 1)); });
  refused("channels of the network's link 6", [](N n, O) { n.set_channels(6, 2); });
  refused("the network's link 0", [&](N n, O) {
    n = {};
    for (const Node& node : grid.nodes()) n.add_node(node);
    n.add_link({.from = 0, .to = 5, .p = 0.6});
    for (std::size_t i = 1; i < grid.links().size(); ++i) n.add_link(grid.links()[i]);
    n.set_terminals(grid.source(), grid.target());
  });
  refused("the method", [](N, O o) { o.method = Method::automatic; });
  refused("the solver", [](N, O o) { o.solver = SnapshotSolver::cbc; });
  refused("the policy", [](N, O o) { o.policy = Policy::greedy; });
  refused("the time limit", [](N, O o) { o.time_limit = 100; });
  refused("the gap", [](N, O o) { o.gap = 0.1; });
  refused("samples", [](N, O o) { o.samples = 10; });
  refused("snapshots", [](N, O o) { o.snapshots = 10; });
  refused("the seed", [](N, O o) { o.seed = 2; });
  refused("the confidence", [](N, O o) { o.confidence = 0.9; });
  refused("the checkpoint", [](N, O o) { o.checkpoint = "file"; });
}

TEST_CASE("ranks that make different calls of their team get an error") {
  const auto endings = on_ranks(3, [](Team& team, int rank) {
    if (rank == 1) {
      team.share(endless_job());
    } else {
      team.broadcast("text");
    }
  });
  for (const std::string& ending : endings) CHECK_THAT(ending, has("rank 1 starts a job"));
}
