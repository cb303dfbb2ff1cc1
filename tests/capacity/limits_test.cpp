// Limits of time and memory, and what a run gives within them.
#include "support/quantities.hpp"
#include "tests/capacity/reference.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

using namespace entcap;
using namespace entcap::test;

TEST_CASE("a bare size counts megabytes, and one that looks like bytes gets a warning") {
  std::string warning;
  const auto size = [&](const char* typed) {
    warning.clear();
    return parse_size(typed, "limit", [&](const std::string& text) { warning = text; });
  };
  CHECK(size("500") == 500 << 20);
  CHECK(warning.empty());
  CHECK(size("1048576B") == 1 << 20);
  CHECK(warning.empty());
  CHECK(size("1000000") == std::size_t{1'000'000} << 20);
  CHECK(size("1048576") == std::size_t{1} << 40);
  CHECK_THAT(warning, has("1 TB"));
  CHECK(size("2000000000") == 2'000'000'000);
  CHECK_THAT(warning, has("write 2000000000B"));
}
