// Two levels from an anchor, and for several demands.
#include "capacity/sampling/two_levels.hpp"

#include <cmath>

#include "capacity/sampling/moments.hpp"
#include "entcap/capacity.hpp"
#include "entcap/network_source.hpp"
#include "tests/support/catch.hpp"

using namespace entcap;
using namespace entcap::test;

namespace {

/// The value is 1.1, and the first level gives 1 to 2.
class CrudeAtFirst final : public Router {
 public:
  Range value(const Snapshot&, Effort& effort) override {
    searches += effort.steps > 0 ? 1 : 0;
    return effort.steps > 0 ? Range::exactly(1.1) : Range{1, 2};
  }
  Routing routing(const Snapshot&, std::uint64_t) override { return {}; }

  int searches = 0;
};

}  // namespace

TEST_CASE("an anchored value is unbiased, and stays between a known routing and a step above L") {
  const Snapshot none;
  for (const double known : {0.0, 0.9, 1.05}) {
    for (const Anchoring anchoring : {Anchoring{0.01, 0}, {0.01, 1}, {0.5, 0.4}}) {
      CAPTURE(known, anchoring.full_share, anchoring.anchor);
      CrudeAtFirst router;
      Moments moments;
      // Even lots stand for their distribution.
      constexpr int lots = 2000;
      for (int i = 0; i < lots; ++i) {
        const double lot = (i + 0.5) / lots;
        const Range value =
            anchored_value(router, LazySnapshot(none), 2, 20, anchoring, 1000, lot, known);
        REQUIRE((value.exact() && value.lower >= 2 * known &&
                 value.lower <= 2 * std::max(1.0, known) + 20));
        moments.add(value.lower);
      }
      CHECK_THAT(moments.mean, near(2.2, 1e-9));
      CHECK_THAT(router.searches,
                 near(lots * std::max(anchoring.full_share, (2 - std::max(1.0, known)) / 10)));
    }
  }
}

TEST_CASE("the upper end of an interval rests on the spread of the high values") {
  const Moments low{1000, 0.5, 0};
  const Moments high{1000, 0.51, 100};
  CHECK(unit_interval(low, high, 0.95).upper > 0.51 + 1.96 * std::sqrt(0.1 / 1000));
}

TEST_CASE("two levels give the total and the rates of several demands that one level gives") {
  const Question question =
      NetworkSource("grid:5x5").question({.p = 0.6, .q = 0.9, .channels = 8, .random_demands = 4});
  const auto sampled = [&](std::uint64_t samples, int threads) {
    return capacity_of(question,
                       {.method = Method::sample, .samples = samples, .threads = threads});
  };
  // So few samples are all searched.
  const CapacityResult one = sampled(1000, 2);
  CapacityOptions options{.method = Method::sample, .gap = 0.004, .threads = 2};
  const CapacityResult two = capacity_of(question, options);
  const auto overlap = [](const std::optional<Interval>& a, const std::optional<Interval>& b) {
    return a && b && a->low < b->high && b->low < a->high;
  };
  CHECK(overlap(one.interval, two.interval));
  for (std::size_t k = 0; k < one.rates.size(); ++k) {
    CHECK(overlap(one.rates[k].interval, two.rates[k].interval));
    CHECK(two.rates[k].interval.value_or(Interval()).low > 0.7 * one.rates[k].value);
  }
  options.threads = 1;
  const CapacityResult alone = capacity_of(question, options);
  CHECK(alone.capacity == two.capacity);
  CHECK(alone.rates.front().value == two.rates.front().value);
}
