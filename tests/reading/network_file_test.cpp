// entcap's own format: its rules, its errors, generators, limits and `entcap convert`.
#include <filesystem>
#include <random>

#include "network/formats/limits.hpp"
#include "network/formats/text.hpp"
#include "network/reach.hpp"
#include "tests/reading/helpers.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace entcap::test {
namespace {

const std::string end_nodes = "source: s\ntarget: t\n";

TEST_CASE("a link's p is its own, else from its length, else the default") {
  const std::string file = end_nodes + R"(defaults: {p: 0.3, q: 0.8, channels: 3}
fiber: {attenuation_db_per_km: 0.5, efficiency: 0.8, length_scale: 2}
nodes: [{id: a, q: 0.6}]
links:
  - {from: s, to: a, p: 0.42, length_km: 10, channels: 2}
  - {from: a, to: b, length_km: 10}
  - {from: b, to: t}
)";
  const Network network = parse_network(file);
  CHECK(network.links()[0].p == 0.42);
  CHECK_THAT(network.links()[1].p, near(0.08));
  CHECK(network.links()[2].p == 0.3);
  CHECK(network.full_snapshot() == Snapshot{2, 3, 3});
  CHECK(network.swap_gain(0) == 0.6);
  CHECK(network.swap_gain(2) == 0.8);

  const Read fibre =
      read(file, "", {.attenuation_db_per_km = 2, .efficiency = 0.5, .length_scale = 1});
  CHECK_THAT(fibre.network.links()[1].p, near(0.005));
  CHECK_THAT(fibre.warnings, has("--attenuation has no effect on 2 of 3 links"));

  const Network all =
      parse_network(file, {.source = "a", .target = "s", .p = 0.1, .q = 0.2, .channels = 7});
  CHECK(all.nodes()[all.source()].id == "a");
  CHECK(all.full_snapshot() == Snapshot{7, 7, 7});
  for (const Link& link : all.links()) CHECK(link.p == 0.1);
  CHECK(all.nodes()[0].q == 0.2);
  CHECK_THAT(refusal(file, "", {.length_scale = -1}), has("length scale must be"));
}

TEST_CASE("ids are text as typed") {
  const std::string file =
      "nodes: [1, no, 007, 7, 1.0, null, NULL, A'dam 2, 東京, \"a\\_b\"]\nlinks: []";
  CHECK(ids_of(read(file).network) == "1|no|007|7|1.0|null|NULL|A'dam 2|東京|a\u00a0b");
}

TEST_CASE("a name matches however its accents are encoded") {
  const Network network = parse_network(
      "source: Zu\u0308rich\ntarget: New\u00a0York\nlinks: [{from: Z\u00fcrich, to: New York, p: "
      "1}]");
  CHECK(network.nodes().size() == 2);
  CHECK(network.source() == 0);
}

TEST_CASE("aliases and merge keys are expanded") {
  const Network network = read(R"(links:
  - &first {from: s, to: t, p: &p 0.25, channels: 4}
  - {<<: *first, channels: 2}
  - {from: t, to: s, p: *p})")
                              .network;
  CHECK(network.full_snapshot() == Snapshot{4, 2, 1});
  CHECK(network.links()[1].p == 0.25);
  CHECK(network.links()[2].p == 0.25);
}

TEST_CASE("bad network files exit 2 with file, line and cause") {
  const std::string link = "links:\n  - {from: s, to: t, p: 0.5}\n";
  const auto with = [&](const std::string& item) {
    return end_nodes + link + "  - {" + item + "}\n";
  };
  const std::pair<std::string, std::string> cases[] = {
      {with("from: s, to: t, p: 1.3"), ":5: p must be a number between 0 and 1, but is '1.3'"},
      {with("from: s, to: t, p: .nan"), ":5: p must be"},
      {with("from: s, to: t, p: NaN"), ":5: p must be"},
      {with("from: s, to: t, p: "), ":5: p must be a number between 0 and 1, but is empty"},
      {with("from: s, to: t, p: 0,5"), ":5: unknown key '5': inside { } a comma ends a value"},
      {with("from: s, to: t, length_km: -1"), ":5: length_km must be a number of at least 0"},
      {with("from: s, to: t, p: 1, channels: 1.5"), ":5: channels must be a whole number"},
      {with("from: s, to: t, p: 1, channels: 100001"), ":5: channels must be a whole number"},
      {with("from: s, to: t, p: 1, chanels: 2"),
       ":5: unknown key 'chanels': did you mean 'channels'"},
      {with("from: s, to: t, length: 2"), "did you mean 'length_km'"},
      {with("from: s, to: t, p: 1, p: 0"), ":5: repeated key 'p'"},
      {with("from: s, p: 1"), ":5: this entry has no 'to'"},
      {with("from: s, to: t"), ":5: no p and no length for 1 of 2 links"},
      {with("from: s, to: r, p: 1"), ":5: repeater 'r' has no q"},
      {with("from: [s, to: t"), ":5: broken YAML"},
      {"source: ss\ntarget: t\n" + link, ":1: unknown source 'ss': did you mean 's'?"},
      {"source: s\ntarget: s\n" + link, ":2: source and target are the same node"},
      {link, "Two connected nodes far apart are --source 't' --target 's'"},
      {end_nodes + link + link, ":5: repeated key 'links': it is also on line 3"},
      {end_nodes + link + "---\n" + link, "a second YAML document"},
      {end_nodes + "nodes:\n- id: s\n- id: s\n" + link, ":5: repeated node 's'"},
      {"version: 2\nnew_key: 1\n" + link, ":1: this entcap reads network files of version 1"},
      {end_nodes + "link: []", ":3: unknown key 'link': did you mean 'links'?"},
      {"", ": the file is empty"}};
  const Scratch scratch;
  for (const auto& [content, message] : cases) {
    CAPTURE(content);
    const Outcome outcome = run_entcap({"route", scratch.write("bad.yaml", content)});
    CHECK(outcome.exit_code == 2);
    CHECK(outcome.out.empty());
    CHECK_THAT(outcome.err, has("bad.yaml:") && has(message));
  }
  CHECK_THROWS_WITH(read_network(scratch.path("gone.yaml")),
                    has("gone.yaml: cannot read the file"));
  CHECK_THROWS_WITH(read_network(scratch.path()), has("Is a directory"));
}

TEST_CASE("self-loops and an unreachable target are warned of") {
  const Read result = read(
      end_nodes + "nodes: [t]\nlinks:\n- {from: s, to: s, p: 1}\n- {from: s, to: a, p: 1}", "f");
  CHECK(result.network.links().size() == 1);
  CHECK_THAT(result.warnings, has("f:5: dropped 1 self-loop") && has("'t' cannot be reached"));
}

TEST_CASE("numbers are read as people type them") {
  for (const char* text : {"0.85", "+.85", "8.5e-1", "85%", " 85 % ", "0,85", "0,850", "8,5E-01"}) {
    CHECK(parse_real(text) == 0.85);
  }
  for (const char* text : {"1,234.5", "1.234,5", "1 234,5", "1'234.5"})
    CHECK(parse_real(text) == 1234.5);
  for (const char* text : {"", "%", "1,234", "1,2,3", "nan", "inf", "1e999", "0x1", "1 2", "+-1"}) {
    CHECK_FALSE(parse_real(text));
  }
}

TEST_CASE("a written network reads back equal, whatever its ids") {
  const std::string pieces[] = {"a", " ", "\"", "\\", "\n",     "\t",   "#",
                                ":", ",", "[",  "{",  "0",      "no",   "~",
                                "-", "é", "*",  "\r", "\uFEFF", "null", "\x01"};
  std::mt19937 random(5);
  std::uniform_real_distribution<double> unit;
  for (int round = 0; round < 200; ++round) {
    Network network;
    while (network.nodes().size() < 5) {
      std::string id;
      for (auto left = random() % 3 + 1; left > 0; --left)
        id += pieces[random() % std::size(pieces)];
      if (!network.find_node(id)) network.add_node({id, unit(random), unit(random), -unit(random)});
    }
    network.set_name(network.nodes()[2].id);
    network.set_terminals(3, 1);
    network.add_link({.from = 0, .to = 1, .p = unit(random) * 1e-9, .channels = 9});
    network.add_link({.from = 4, .to = 3, .p = 1e-5, .length_km = unit(random)});
    CAPTURE(network_yaml(network));
    REQUIRE(parse_network(network_yaml(network)) == network);
  }
}

TEST_CASE("generators make grids, chains and connected Waxman graphs") {
  const Network grid = parse_network("grid: {rows: 3, cols: 4, p: 0.6, q: 0.9}");
  CHECK(grid.links().size() == 3 * 3 + 2 * 4);
  CHECK(grid.nodes()[grid.target()].id == "r2c3");
  CHECK(grid.links()[5].p == 0.6);
  const Network chain = parse_network("chain: {repeaters: 2, length_km: 50}", {.q = 1});
  CHECK(ids_of(chain) == "s|1|2|t");
  CHECK_THAT(chain.links()[2].p, near(0.09));
  CHECK(parse_network("chain: {links: 1}\ndefaults: {p: 0.3}").links()[0].p == 0.3);
  CHECK_THAT(refusal("chain: {links: 2, nodes: 3}"), has("exactly one of"));
  CHECK_THAT(refusal("grid: {rows: 2, cols: 2}\nlinks: []"), has("can have no others"));

  const auto waxman = [](const std::string& settings) {
    return parse_network("waxman: {nodes: 100, q: 1, " + settings + "}");
  };
  CHECK(waxman("seed: 2") == waxman("seed: 2"));
  CHECK(waxman("seed: 2") != waxman("seed: 3"));
  CHECK(waxman("beta: 0").links().size() == 99);
  CHECK(components(waxman("beta: 0.05")).size() == 1);
  // With a huge alpha, each of the 4950 pairs is linked with probability beta: sigma is 35.
  CHECK_THAT(static_cast<double>(waxman("beta: 0.5, alpha: 1e6").links().size()), near(2475, 0.06));
}

TEST_CASE("inputs beyond the limits are refused") {
  std::string bomb = "a0: &a0 [x, x, x, x, x, x, x, x]\n";
  for (int i = 1; i < 30; ++i) {
    const std::string name = std::to_string(i);
    bomb.append("a").append(name).append(": &a").append(name).append(" [");
    bomb.append(repeated("*a" + std::to_string(i - 1) + ", ", 8)).append("x]\n");
  }
  CHECK_THAT(refusal(bomb), has("aliases expand beyond the limit"));
  CHECK_THAT(refusal("links: &a [*a]"), has("an alias refers to itself"));
  for (const std::string& deep :
       {"links: " + repeated("[", 100'000), "links:\n" + repeated("- ", 1000) + "x",
        "{\"nodes\": " + repeated("[", 100'000), "graph [" + repeated(" a [", 100'000)}) {
    CHECK_THAT(refusal(deep), has("nested deeper than the limit"));
  }
  CHECK_THAT(refusal("links: [" + repeated("a,", 1'000'000)), has("within one pair of brackets"));
  CHECK_THAT(refusal("grid: {rows: 1000, cols: 1000}"), has("over the limit of 250000 nodes"));
  CHECK_THAT(refusal("waxman: {nodes: 1100, beta: 1, alpha: 1e6}"), has("limit of 500000 links"));
  CHECK_THAT(refusal("from,to\n" + repeated("a,", 20'000)), has("over the limit of 16384 columns"));
  const Scratch scratch;
  const std::string huge = scratch.write("huge.yaml", "");
  std::filesystem::resize_file(huge, limits::file_bytes + 1);
  CHECK_THROWS_WITH(read_network(huge), has("over the limit of 128 MiB"));
}

TEST_CASE("convert writes the network that it read, and a summary") {
  const Scratch scratch;
  const std::string input = source_file("tests/reading/samples/campus.gml");
  const std::string output = scratch.path("campus.yaml");
  const Outcome outcome = run_entcap({"convert", input, "-o", output, "--source", "Zürich",
                                      "--target", "#9", "--attenuation", "0.8", "--json"});
  REQUIRE(outcome.exit_code == 0);
  CHECK_THAT(outcome.out, has("\"nodes\":3,\"links\":3") && has("\"snapshots\":12,"));
  CHECK(read_network(output) ==
        read_network(input, {.source = "Zürich", .target = "C&D", .attenuation_db_per_km = 0.8}));
  // Lengths are kept as lengths, so the fibre can still be changed.
  CHECK_THAT(read_network(output, {.length_scale = 2}).links()[1].p, near(0.009));

  const std::string written = read_file(output);
  CHECK(run_entcap({"convert", "-", "-o", "-"}, written).out == written);
  CHECK(run_entcap({"convert", output, "-o", output, "--p", "1"}).exit_code == 2);
  CHECK(run_entcap({"convert", "grid:0x2", "-o", output}).exit_code == 2);
  CHECK(read_file(output) == written);
  CHECK(run_entcap({"convert", input, "-o", scratch.path("a.gml")}).exit_code == 2);
  CHECK(run_entcap({"convert", input, "-o", scratch.path("no/such/a.yaml")}).exit_code == 1);
  CHECK_THAT(run_entcap({"convert", "grid:5x6,p=0.5", "-o", output}).out,
             has("links      49") && has("0.5 to 0.5") && has("562949953421312"));
}

}  // namespace
}  // namespace entcap::test
