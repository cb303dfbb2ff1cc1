// The choice between exact, sample and bounds, on a clock that the work itself moves on.
#include "capacity/scheduler.hpp"

#include <map>

#include "capacity/method_table.hpp"
#include "entcap/evaluate.hpp"
#include "entcap/network_source.hpp"
#include "entcap/planning.hpp"
#include "entcap/region.hpp"
#include "entcap/upgrades.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/clocks.hpp"

using namespace entcap;
using namespace entcap::test;

namespace {

/// Ways that need so many seconds each, and work in steps of a hundredth.
class PlayedWays {
 public:
  PlayedWays(double exact, double first_estimate, double bounds_give_up = Deadline::never)
      : exact_(exact), first_estimate_(first_estimate), bounds_give_up_(bounds_give_up) {}

  Stop choose(double limit) { return Scheduler(options(), limit).choose(ways()); }
  Stop insist(double limit) { return Scheduler(options(), limit).insist(ways().exact); }

  double now = 0;
  double interrupt_at = Deadline::never;
  std::map<char, double> spent;
  /// A letter for each turn.
  std::string turns;

 private:
  CapacityOptions options() {
    return {.interrupt = &interrupt_, .clock = [this] { return now; }};
  }
  Ways ways() {
    return {.exact =
                [this](const Turn& turn) {
                  return work('e', exact_, turn) ? Stop::finished : Stop::time_limit;
                },
            .sample =
                [this](const Turn& turn) {
                  return work('s', Deadline::never, turn) ? Stop::gap : Stop::time_limit;
                },
            .bounds =
                [this](const Turn& turn) {
                  return work('b', bounds_give_up_, turn) ? Stop::too_large : Stop::time_limit;
                },
            .has_estimate = [this] { return spent['s'] >= first_estimate_; }};
  }
  bool work(char way, double needed, const Turn& turn) {
    turns += way;
    while (spent[way] < needed && !turn.deadline.passed()) {
      now += 0.01;
      spent[way] += 0.01;
      interrupt_ = now >= interrupt_at;
      turn.report({spent[way] / needed});
    }
    return spent[way] >= needed;
  }

  double exact_;
  double first_estimate_;
  double bounds_give_up_;
  std::atomic<bool> interrupt_ = false;
};

}  // namespace

TEST_CASE("the scheduler draws no sample if the exact value comes soon") {
  PlayedWays played(15, 1);
  CHECK(played.choose(100) == Stop::finished);
  CHECK(played.turns == "e");
}

TEST_CASE("the scheduler secures an estimate before a long exact attempt") {
  PlayedWays played(70, 1);
  CHECK(played.choose(100) == Stop::finished);
  CHECK(played.turns == "ese");
  CHECK_THAT(played.spent['s'], near(1, 0.02));
}

TEST_CASE("the scheduler drops a hopeless attempt early, and shares out the rest") {
  PlayedWays played(1e6, 1);
  CHECK(played.choose(100) == Stop::time_limit);
  CHECK(played.turns == "esb");
  CHECK_THAT(played.spent['e'], near(4, 0.01));
  CHECK_THAT(played.spent['s'], near(0.65 * 96, 0.01));
  CHECK_THAT(played.now, near(100, 0.001));

  PlayedWays useless_bounds(1e6, 1, 4);
  useless_bounds.choose(100);
  CHECK(useless_bounds.turns == "esbs");
  CHECK_THAT(useless_bounds.spent['s'], near(92, 0.01));
}

TEST_CASE("the scheduler keeps its limit, however slow the attempt and the first estimate") {
  for (const double limit : {0.0, 0.3, 5.0, 100.0}) {
    for (const double exact : {0.79, 0.9, 1.5, 7.0, 1e6}) {
      for (const double first_estimate : {0.01, 0.45, 1e6}) {
        CAPTURE(limit, exact, first_estimate);
        PlayedWays played(exact * limit + 0.01, first_estimate * limit + 0.01);
        played.choose(limit);
        CHECK(played.now < limit + 0.3);
      }
    }
  }
}

TEST_CASE("an interrupt ends the scheduler's turns, and is told from a time limit") {
  for (const auto& [moment, turns] : {std::pair{1.0, "e"}, {30.0, "es"}, {90.0, "esb"}}) {
    PlayedWays played(1e6, 1);
    played.interrupt_at = moment;
    CHECK(played.choose(100) == Stop::interrupted);
    CHECK(played.turns == turns);
    CHECK_THAT(played.now, near(moment, 0.02));
  }
}

TEST_CASE("under a default limit, only a hopeless exact run gives up") {
  PlayedWays hopeless(1e6, 1);
  CHECK(hopeless.insist(600) == Stop::too_large);
  CHECK_THAT(hopeless.now, near(30, 0.01));
  PlayedWays slow(5000, 1);
  CHECK(slow.insist(600) == Stop::time_limit);
  CHECK_THAT(slow.now, near(600, 0.01));
}

TEST_CASE("every command keeps a limit of hours on the clock that it is given") {
  constexpr double hours = 36'000;
  const auto options = [&] {
    return CapacityOptions{.time_limit = hours, .threads = 1, .clock = ticking_clock(hours / 3000)};
  };
  const auto check_used = [&](double seconds) {
    CHECK((hours / 10 < seconds && seconds < 1.1 * hours));
  };
  const Question one{load_network("grid:7x7", {.p = 0.6, .q = 0.9})};
  Question two = one;
  two.network.add_demand({6, 42});
  check_used(capacity_of(one, options()).seconds);
  check_used(upgrades_of(one, options()).seconds);
  check_used(rate_region(two, {options()}).seconds);
  CapacityOptions greedy = options();
  greedy.policy = Policy::greedy;
  check_used(evaluate_built_in(one, {greedy}).policy.seconds);
  check_used(plan(NetworkSource("grid:7x7"), {.q = 0.9},
                  {.reach = 0.1, .vary = Varied::p, .capacity = options()})
                 .seconds);
  two.objective = Objective::fair;
  check_used(capacity_of(two, options()).seconds);
}

TEST_CASE("no method takes a question that lacks what its code assumes") {
  const Traits usual{true, true, true, true, true};
  CHECK(entry_for(Method::exact, usual).info.method == Method::exact);
  for (const MethodInfo& info : methods()) {
    Traits traits = usual;
    traits.independent_links = false;
    CHECK_THROWS_WITH(entry_for(info.method, traits), has("links that depend on one another"));
    traits = usual;
    traits.one_pair_a_hop = false;
    CHECK_THROWS_WITH(entry_for(info.method, traits), has("other than paths"));
  }
}
