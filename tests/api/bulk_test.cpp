#include "entcap/bulk.hpp"

#include "entcap/network_source.hpp"
#include "tests/support/catch.hpp"

namespace entcap::test {
namespace {

TEST_CASE("an interrupt ends the drawing of snapshots") {
  const Question question{load_network("chain:3", {.p = 0.5, .q = 1})};
  std::atomic<bool> interrupt{false};
  CHECK(draw_snapshots(question, 5, 1, &interrupt) == draw_snapshots(question, 5, 1));
  interrupt = true;
  CHECK(draw_snapshots(question, 5, 1, &interrupt).empty());
}

}  // namespace
}  // namespace entcap::test
