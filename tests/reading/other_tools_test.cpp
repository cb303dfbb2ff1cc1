// Files as pandas, NumPy, networkx, carriers and simulators write them.
#include "entcap/network_source.hpp"
#include "tests/reading/helpers.hpp"
#include "tests/support/catch.hpp"

namespace entcap::test {
namespace {

TEST_CASE("the fidelity of SeQUeNCe's memories is named where it would count") {
  const auto warnings = [](Measure measure, std::optional<double> fidelity) {
    std::string all;
    NetworkSource(sample_file("sequence-fidelity.json"))
        .question({.source = "a",
                   .target = "c",
                   .warn = [&all](const std::string& text) { all += text; },
                   .fidelity = fidelity},
                  {.measure = measure});
    return all;
  };
  CHECK_THAT(warnings(Measure::bb84, {}), has("memories' fidelity (0.9 in template 'r')") &&
                                              has("--fidelity 0.9") && !has("none is given"));
  CHECK_THAT(warnings(Measure::bb84, 0.9), !has("memories"));
  CHECK_THAT(warnings(Measure::pairs, {}), !has("memories") && has("'MemoryArray.fidelity'"));
}

}  // namespace
}  // namespace entcap::test
