// The solver, the method and the reader that docs/contributing.md shows.
#include "contributing_format.inc"
#include "contributing_method.inc"
#include "contributing_solver.inc"
#include "entcap/network_file.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace entcap::test {
namespace {

/// Two links straight from s to t, and a detour.
Question direct_and_detour() {
  return {parse_network("from,to,p,channels\ns,t,0.5,3\nt,s,0.25,1\ns,r,1,1\nr,t,1,1\n",
                        {.source = "s", .target = "t", .q = 0.9})};
}

TEST_CASE("the contributor's router uses the direct links alone") {
  const Question question = direct_and_detour();
  const Deadline never;
  DirectRouter router(question, never);
  const Snapshot snapshot{2, 1, 1, 1};
  CHECK(router.settled_value(snapshot).lower == 3);
  const Routing routing = router.routing(snapshot, Router::no_limit);
  CHECK(routing.capacity == 3);
  CHECK_NOTHROW(check_routing_of(question, snapshot, routing));
  CHECK(router.routing({0, 0, 1, 1}, Router::no_limit).paths.empty());
}

TEST_CASE("the contributor's method bounds the capacity by the likeliest snapshot") {
  const Problem problem(
      {parse_network("from,to,p\ns,r,0.9\nr,t,0.8\n", {.source = "s", .target = "t", .q = 0.5})});
  const CapacityOptions options{.method = Method::most_likely};
  Team team;
  Deadline never;
  const Finding finding = run_likeliest({problem, options, team, never, 0.5});
  CHECK_THAT(finding.bounds.lower, near(0.72 * 0.5));
  CHECK_THAT(finding.bounds.upper, near(0.5));
}

TEST_CASE("the contributor's reader gives a network, and names the line of a fault") {
  const Description description = describe_arrows({"net.arrows", "a -> b 0.5\nb -> c 40%\n"});
  const Network network = build_network(description, {.source = "a", .target = "c", .q = 0.9});
  CHECK_THAT(capacity(network).capacity.value_or(0), near(0.18));
  CHECK_THROWS_WITH(describe_arrows({"net.arrows", "a -> b 0.5\nb c\n"}), has("net.arrows:2: "));
}

}  // namespace
}  // namespace entcap::test
