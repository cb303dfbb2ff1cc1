// Upgrades of links with memories and purification, and the gain from 1 dB less loss.
#include "entcap/upgrades.hpp"

#include <cmath>
#include <map>
#include <nlohmann/json.hpp>

#include "entcap/network_file.hpp"
#include "entcap/network_source.hpp"
#include "entcap/output.hpp"
#include "tests/support/brute_force_hardware.hpp"
#include "tests/support/brute_force_question.hpp"
#include "tests/support/catch.hpp"

using namespace entcap;
using namespace entcap::test;

namespace {

using NamedFigures = std::map<std::string, Figure>;

NamedFigures named_figures(const Upgrades& upgrades) {
  NamedFigures figures{{"C", upgrades.capacity}};
  for (const LinkUpgrade& link : upgrades.links) {
    const std::string number = std::to_string(link.link);
    figures["p " + number] = link.by_p;
    figures["channel " + number] = link.extra_channel;
    if (link.one_db) figures["dB " + number] = *link.one_db;
    if (link.by_fidelity) figures["fidelity " + number] = *link.by_fidelity;
  }
  for (const RepeaterUpgrade& repeater : upgrades.repeaters) {
    const std::string number = std::to_string(repeater.node);
    figures["q " + number] = repeater.by_q;
    if (repeater.by_swap_quality) figures["swap " + number] = *repeater.by_swap_quality;
  }
  return figures;
}

std::map<std::string, double> brute_force_figures(const Question& question) {
  const double value = brute_force_hardware(question);
  const auto gain = [&]<class Value>(void (Network::*set)(std::size_t, Value), std::size_t index,
                                     Value to) {
    Question changed = question;
    (changed.network.*set)(index, to);
    return brute_force_hardware(changed) - value;
  };
  const auto slope = [&](void (Network::*set)(std::size_t, double), std::size_t index,
                         double from) {
    const double step = from + 0x1p-20 > 1 ? -0x1p-20 : 0x1p-20;
    return gain(set, index, from + step) / step;
  };
  std::map<std::string, double> figures{{"C", value}};
  for (std::size_t i = 0; i < question.network.links().size(); ++i) {
    const Link& link = question.network.links()[i];
    const std::string number = std::to_string(i);
    figures["p " + number] = slope(&Network::set_p, i, link.p);
    figures["channel " + number] = gain(&Network::set_channels, i, link.channels + 1);
    figures["dB " + number] = gain(&Network::set_p, i, std::min(1.0, link.p * std::pow(10, 0.1)));
    if (question.value.measure != Measure::pairs || link.purify > 0)
      figures["fidelity " + number] = slope(&Network::set_fidelity, i, link.fidelity);
  }
  return figures;
}

/// Intervals that are wider than `width` times the figure and the capacity would prove nothing.
void require_samples_hold(const Question& question, const NamedFigures& exact,
                          CapacityOptions options, double width = HUGE_VAL) {
  options.method = Method::sample;
  options.confidence = 0.99999;
  options.threads = 1;
  const NamedFigures sampled = named_figures(upgrades_of(question, options));
  for (const auto& [name, figure] : exact) {
    CAPTURE(name, figure.value);
    if (!sampled.contains(name)) {
      // Drawn ages under a limit have no slopes in noise.
      REQUIRE((question.block.coherence && (name.starts_with("fid") || name.starts_with("swap"))));
      continue;
    }
    const Interval interval = sampled.at(name).interval.value_or(Interval{1, 0});
    const double scale = figure.value + exact.at("C").value;
    REQUIRE(interval.low <= figure.value + 1e-5 * scale + 1e-9);
    REQUIRE(interval.high >= figure.value - 1e-5 * scale - 1e-9);
    REQUIRE(interval.high - interval.low <= width * (scale + 1e-300));
  }
}

NamedFigures exact_figures(const Question& question) {
  const Upgrades found =
      upgrades_of(question, {.method = Method::exact, .samples = 1, .threads = 1});
  REQUIRE(found.exact);
  return named_figures(found);
}

/// The bits of `round` turn on a block, a lifetime and a coherence time.
Question question_with_hardware(std::mt19937_64& random, int round) {
  Question question = random_question(random, {3, 3, 1}, round % 5 == 0 ? 2 : 1);
  // A function with jumps has no slope to compare.
  if (question.value.function) question.value = {Measure::bb84};
  if (round % 7 == 0) question.value = {};
  const bool block = round % 4 != 0;
  if (block) question.block.slots = 2;
  if (block && (round & 2) != 0) question.block.lifetime = 1.5;
  if (block && (round & 4) != 0) question.block.coherence = 15;
  for (std::size_t link = 0; link < 3; ++link) {
    question.network.set_channels(link, 1 + static_cast<int>(random() % (!block      ? 4
                                                                         : link == 0 ? 2
                                                                                     : 1)));
    if (random() % 3 != 0) question.network.set_memories(link, 1 + random() % 3);
    if (round % 3 != 0 && random() % 2 == 0) question.network.set_purify(link, 1);
    if (random() % 12 == 0) question.network.set_p(link, 0);
  }
  for (std::size_t node = 0; node < 3 && question.block.coherence; ++node) {
    if (question.network.nodes()[node].q == 0.0) question.network.set_q(node, 0.5);
  }
  return question;
}

}  // namespace

TEST_CASE("upgrades with memories and purification are the brute force's, exact or sampled") {
  std::mt19937_64 random(24);
  for (int round = 0; round < 96; ++round) {
    CAPTURE(round);
    const Question question = question_with_hardware(random, round);
    const NamedFigures exact = exact_figures(question);
    for (const auto& [name, expected] : brute_force_figures(question)) {
      CAPTURE(name, expected);
      const bool is_slope = name.starts_with("p ") || name.starts_with("fid");
      REQUIRE(std::abs(exact.at(name).value - expected) <=
              (is_slope ? 1e-4 * (expected + 1) : 1e-11));
    }
    require_samples_hold(
        question, exact,
        {.samples = 2000, .risk = round % 3 == 1 ? std::optional(1e-5) : std::nullopt});
  }
}

TEST_CASE("sampled upgrades are narrow around the exact ones, for each kind of block") {
  const auto chain = [](ReadOptions options) {
    options.q = 0.9;
    options.fidelity = 0.9;
    return load_network("chain:3", options);
  };
  const PathValue noisy{Measure::negativity};
  const std::vector<Question> questions{
      {chain({.p = 0.5, .channels = 200})},
      {chain({.p = 0.3, .channels = 2}), {}, {.slots = 9, .lifetime = 4}},
      {chain({.p = 0.5, .channels = 9, .memories = 6, .purify = 2})},
      {chain({.p = 0.3, .channels = 2, .memories = 3, .purify = 1}),
       noisy,
       {.slots = 4, .lifetime = 5}},
      {chain({.p = 0.3, .channels = 2}), noisy, {.slots = 3, .lifetime = 2, .coherence = 9}},
      {chain({.p = 0.6, .memories = 3}), noisy, {.slots = 3, .lifetime = 2, .coherence = 9}},
      {chain({.p = 0.4, .memories = 2}), noisy, {.slots = 4, .lifetime = 2, .coherence = 9}},
      {chain({.p = 0.7, .memories = 3, .purify = 1}),
       noisy,
       {.slots = 4, .lifetime = 9, .coherence = 20}},
      {chain({.p = 0.9, .purify = 2}), {}, {.slots = 5, .coherence = 20}}};
  for (std::size_t i = 0; i < questions.size(); ++i) {
    CAPTURE(i);
    require_samples_hold(questions[i], exact_figures(questions[i]), {.samples = 30'000}, 0.25);
  }
  Question mixed = questions[3];
  mixed.network.set_memories(0, 2);
  require_samples_hold(mixed, exact_figures(mixed), {.samples = 30'000}, 0.25);
}

TEST_CASE("planted draws give the upgrades of rare links with several tries") {
  for (const int rounds : {0, 1}) {
    for (const PathValue& value : {PathValue{}, PathValue{Measure::negativity}}) {
      CAPTURE(rounds, value.measure);
      const Question rare{
          load_network("grid:2x3",
                       {.p = 0.01, .q = 0.9, .channels = 4, .fidelity = 0.95, .purify = rounds}),
          value};
      NamedFigures exact = exact_figures(rare);
      require_samples_hold(rare, exact, {.samples = 5000});
      const Upgrades found = upgrades_of(rare, {.method = Method::sample, .samples = 5000});
      const LinkUpgrade& best = found.links.front();
      CHECK_THAT(best.one_db.value_or(Figure()).value,
                 near(exact["dB " + std::to_string(best.link)].value, 0.1));
    }
  }
}

TEST_CASE("a large network's sampled upgrades allow for memories and purification") {
  Question core{load_network("grid:2x3", {.p = 0.5, .q = 0.9, .channels = 4, .fidelity = 0.9})};
  // Where routings tie, a large network's slope in q is not the exact one's.
  for (std::size_t node = 1; node < 5; ++node)
    core.network.set_q(node, 0.95 - 0.03 * static_cast<double>(node * node));
  core.network.set_memories(0, 2);
  core.network.set_purify(1, 1);
  core.network.set_purify(4, 1);
  Question large = core;
  for (std::size_t last = 1; large.network.links().size() < 700;) {
    const std::size_t next = large.network.add_node("n" + std::to_string(last), 0.9);
    large.network.add_link({last, next, 0.5});
    last = next;
  }
  require_samples_hold(large, exact_figures(core), {.samples = 20'000}, 0.25);
}

TEST_CASE("1 dB raises p by 10^0.1, or by 10^0.05 under single-click, and never above 1") {
  Network network = parse_network(
      "source: s\ntarget: t\nlinks: [{from: s, to: t, p: 0.5}, {from: s, to: t, p: 0.9}]");
  network.add_link(
      {.from = 0, .to = 1, .p = 0.1, .channels = 2, .heralding = Heralding::single_click});
  for (const Method method : {Method::exact, Method::sample}) {
    NamedFigures found = named_figures(upgrades(network, {.method = method, .samples = 20'000}));
    CHECK_THAT(found["dB 0"].value, near(0.5 * (std::pow(10, 0.1) - 1), 1e-9));
    CHECK_THAT(found["dB 1"].value, near(0.1, 1e-9));
    CHECK_THAT(found["dB 2"].value, near(0.2 * (std::pow(10, 0.05) - 1), 0.02));
  }
}

TEST_CASE("the text leads with 1 dB, and advises nothing that is at its limit") {
  const Question question{
      parse_network("source: s\ntarget: t\nnodes: [{id: a, q: 1}, {id: b, q: 0.5}]\nlinks:\n"
                    "- {from: s, to: a, p: 1}\n- {from: a, to: b, p: 0.1, fidelity: 0.99}\n"
                    "- {from: b, to: t, p: 0.5}"),
      {Measure::bb84}};
  const Upgrades found = upgrades_of(question);
  const std::string text = upgrades_text(question, found);
  CHECK(text.find("1 dB less loss") < text.find("dC/dp"));
  CHECK_THAT(text, has("b (q = 0.5)") && has("fidelity 0.99"));
  CHECK_THAT(text, !has("q = 1)") && !has("p = 1)") && !has("fidelity 1)") && !has("swap_quality"));
  const nlohmann::json json = nlohmann::json::parse(upgrades_json(question, found));
  CHECK(json["repeaters"].size() == 2);
  CHECK_THAT(json["links"][0]["one_db"].get<double>(),
             near((std::pow(10, 0.1) - 1) * found.capacity.value, 1e-9));
}

TEST_CASE("drawn ages refuse a repeater with q = 0, whose slope they cannot show") {
  const Question question{load_network("chain:3", {.p = 0.5, .q = 0, .memories = 2}),
                          {Measure::bb84},
                          {.slots = 3, .coherence = 50}};
  CHECK_THROWS_WITH(upgrades_of(question, {.method = Method::sample, .samples = 10}), has("q = 0"));
  CHECK(upgrades_of(question, {Method::exact}).repeaters.at(0).by_q.value > 0);
}

TEST_CASE("a link with memories and the most channels has its upgrades sampled") {
  const Network network =
      load_network("chain:2", {.p = 1e-5, .channels = max_channels, .memories = 1});
  const Upgrades found = upgrades(network, {.samples = 20'000});
  CHECK_THAT(found.links.at(0).extra_channel.value, near(1e-5 * std::exp(-1), 0.05));
}
