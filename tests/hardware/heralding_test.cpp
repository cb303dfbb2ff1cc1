// Heralding by double and single click.
#include <cmath>

#include "entcap/convert.hpp"
#include "entcap/network_source.hpp"
#include "tests/reading/helpers.hpp"
#include "tests/support/catch.hpp"

using namespace entcap;
using namespace entcap::test;

namespace {

/// η is 1/100, 1/10,000 and 1/100.
const char* const three_fibres = R"(source: a
target: d
fiber: {efficiency: 0.5}
defaults: {q: 1, fidelity: 0.85}
links:
  - {from: a, to: b, length_km: 100}
  - {from: b, to: c, loss_db: 40}
  - {from: c, to: d, length_km: 50, attenuation_db_per_km: 0.4, p: 0.3}
)";

const ReadOptions single_click{.heralding = Heralding::single_click, .bright_state = 0.075};

}  // namespace

TEST_CASE("each heralding gives the p and the fidelity of its formula") {
  const Network twice = parse_network(three_fibres, {.heralding = Heralding::double_click});
  CHECK_THAT(twice.links()[0].p, near(0.00125));
  CHECK_THAT(twice.links()[1].p, near(1.25e-5));
  CHECK(twice.links()[0].fidelity == 0.85);
  const Network once = parse_network(three_fibres, single_click);
  CHECK_THAT(once.links()[0].p, near(0.0075));
  CHECK_THAT(once.links()[1].p, near(0.00075));
  CHECK(once.links()[2].p == 0.3);
  // w = 0.8 × 0.9.
  for (const Link& link : once.links()) CHECK_THAT(link.fidelity, near(0.79));
  CHECK_THAT(transmissivity(once.links()[1]).value_or(0), near(1e-4));
  CHECK_THAT(transmissivity(once.links()[2]).value_or(0), near(0.01));
  CHECK(summary_of(once).hardware == "single-click heralding with bright state 0.075");
  CHECK_FALSE(transmissivity(load_network("chain:2").links()[0]));
}

TEST_CASE("single click lowers the fidelity once, in written, edited and stored networks") {
  const NetworkSource source = NetworkSource::from_text(three_fibres);
  for (int step = 0; step <= 50; ++step) {
    ReadOptions options{.fidelity = 1 - 0.015 * step, .heralding = Heralding::single_click};
    options.bright_state = 0.5 * (step * 7 % 51) / 50;
    const Network network = source.network(options);
    for (const std::string& text :
         {source.yaml(options), network_yaml(network), source.edited(options, network).stored()}) {
      const Network back = parse_network(text);
      CHECK(back == network);
      CHECK(back.links()[0].heralding == Heralding::single_click);
      CHECK(transmissivity(back.links()[2]) == transmissivity(network.links()[2]));
    }
  }
  CHECK_THAT(source.yaml(single_click), has("fidelity: 0.85"));
  Network perfect = source.network(single_click);
  perfect.set_fidelity(0, 1);
  CHECK(parse_network(network_yaml(perfect)) == perfect);
}

TEST_CASE("a heralding that is incomplete or idle is named") {
  CHECK_THAT(refusal(three_fibres, "", {.heralding = Heralding::single_click}),
             has("--bright-state"));
  CHECK_THAT(refusal(three_fibres, "", {.bright_state = 0.6}), has("bright state must be"));
  CHECK_THAT(refusal(replaced(three_fibres, "efficiency: 0.5", "heralding: triple"), "f"),
             has("f:3: heralding must be one of"));
  CHECK_THAT(read(three_fibres, "", {.bright_state = 0.1}).warnings,
             has("--bright-state has no effect without --heralding single-click"));
  CHECK_THAT(read(three_fibres, "", {.p = 0.5, .heralding = Heralding::double_click}).warnings,
             has("--heralding has no effect on the p of any link"));
}

TEST_CASE("an imported file loads whatever its memories are, and their effect is told") {
  const auto warnings_for = [](const std::string& attribute, int slots) {
    std::string warnings;
    const NetworkSource source = NetworkSource::from_text(
        "graph [ node [ id 0 ] node [ id 1 ]\nedge [ source 0 target 1 p 0.5 " + attribute + " ] ]",
        "f.gml");
    source.question(
        {.source = "0", .target = "1", .warn = [&](const std::string& text) { warnings += text; }},
        {}, {.slots = slots});
    return warnings;
  };
  for (const char* unusable : {"memories \"abc\"", "memories 0", "purify -1", "memories [ a 1 ]"})
    CHECK_THAT(warnings_for(unusable, 3), has("f.gml:2") && has("passed over") && !has("changes"));
  CHECK_THAT(warnings_for("memories 2", 3), has("f.gml:2: the attribute 'memories' changes"));
  CHECK_THAT(warnings_for("memories 2", 2), !has("changes"));
  CHECK_THAT(warnings_for("purify 1", 2), has("the attribute 'purify' changes"));
  CHECK_FALSE(read("from;to;p;memories\na;b;0,5;1.000\n").network.links()[0].memories);
  CHECK_FALSE(read("from;to;p;memories\na;b;0.5;1,000\n").network.links()[0].memories);
}
