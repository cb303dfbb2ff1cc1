// Several pairs of end users: from a network file, the options, a table or a seed.
#include "entcap/network_source.hpp"
#include "tests/reading/helpers.hpp"
#include "tests/support/catch.hpp"

namespace entcap::test {
namespace {

/// The nodes a to e are 0 to 4, and e has no link.
const std::string line_network = R"(demands:
  - {source: a, target: c, weight: 2}
  - {source: b, target: d, max_hops: 6, min_fidelity: 0.9}
defaults: {q: 0.9, p: 0.5, fidelity: 0.99}
nodes:
  - a
  - b
  - c
  - d
  - e
links: [{from: a, to: b}, {from: b, to: c}, {from: c, to: d}]
)";

const std::vector<Demand> of_line = {{0, 2, 2}, {1, 3, 1, 0.9, 6}};

std::string refusal_with(const std::string& from, const std::string& to) {
  return refusal(replaced(line_network, from, to), "n.yaml");
}

TEST_CASE("a network file's demands are read, and written back") {
  const Network network = parse_network(line_network);
  CHECK(network.demands() == of_line);
  CHECK(parse_network(network_yaml(network)) == network);
  const Network weighted = parse_network(line_network, {.demands = {{"a", "d", 3}}});
  CHECK(parse_network(network_yaml(weighted)).demands() == std::vector<Demand>{{0, 3, 3}});
  CHECK(parse_network("chain: {nodes: 3, q: 1}\ndemands:\n  - { source: s, target: 1 }\n")
            .demands() == std::vector<Demand>{{0, 1}});
}

TEST_CASE("a faulty demand is refused with its file and line") {
  CHECK_THAT(refusal_with("source: b, target: d", "source: c, target: a"),
             has("n.yaml:3: repeated demand between 'c' and 'a': it is also on line 2"));
  CHECK_THAT(refusal_with("target: d", "target: dd"), has("n.yaml:3: unknown target 'dd'"));
  CHECK_THAT(refusal_with("target: d", "target: b"), has("n.yaml:3:") && has("the same node"));
  for (const char* weight : {"weight: 0", "weight: -1"}) {
    CHECK_THAT(refusal_with("weight: 2", weight),
               has("n.yaml:2:") && has("'a' and 'c' must be positive"));
  }
  CHECK_THAT(refusal_with("max_hops: 6", "max_hops: 0"), has("n.yaml:3: max_hops"));
  CHECK_THAT(refusal_with("min_fidelity: 0.9", "min_fidelity: 90"), has("write 0.9"));
  CHECK_THAT(refusal_with("weight", "wieght"), has("did you mean 'weight'"));
  CHECK_THAT(refusal(line_network + "source: a\n"), has("in place of source and target"));
  CHECK_THAT(refusal("demands: []\nlinks: []\n"), has("is empty"));
}

TEST_CASE("a user needs a q only if it lies on a path of another demand") {
  const std::string bare = replaced(line_network, "q: 0.9, ", "");
  CHECK_THAT(refusal(bare, "n.yaml"), has("n.yaml:7: user 'b' has no q") && has("'a' and 'c'"));
  CHECK(parse_network(bare, {.demands = {{"a", "b"}, {"c", "d"}}}).demands().size() == 2);
  CHECK(read(bare).network.demands() == of_line);
}

TEST_CASE("a demand with no path gets a warning") {
  CHECK(read(line_network).warnings.empty());
  CHECK_THAT(read(replaced(line_network, "target: d", "target: e"), "n.yaml").warnings,
             has("n.yaml:3: target 'e' cannot be reached from source 'b', so that demand's rate"));
}

TEST_CASE("the options replace a file's demands, in one way at a time") {
  CHECK(parse_network(line_network, {.source = "d", .target = "a"}).demands() ==
        std::vector<Demand>{{3, 0}});
  CHECK_THAT(refusal(line_network, "", {.source = "d"}), has("pass --target too"));
  CHECK_THAT(refusal(line_network, "", {.source = "d", .demands = {{"a", "b"}}}),
             has("--source and --demand each"));
  CHECK_THAT(refusal(line_network, "", {.demands = {{"a", "b"}, {"b", "a"}}}),
             has("repeated demand"));
  CHECK_THAT(read(line_network, "", {.demand_seed = 2}).warnings,
             has("--demand-seed has no effect"));
}

TEST_CASE("a table gives demands, as a spreadsheet saves it") {
  const Scratch scratch;
  const auto table = [&](const std::string& text) {
    return ReadOptions{.demands_table = scratch.write("d.csv", text)};
  };
  for (const char* text :
       {"source,target,weight,min_fidelity,max_hops\na,c,2,,\nb,d,,0.9,6\n",
        "Our users\r\nFrom;To;Max. hops;Weight;Min fidelity (%)\r\na;c;-;2,0\r\nb;d;6;1;90\r\n"}) {
    CHECK(parse_network(line_network, table(text)).demands() == of_line);
  }
  CHECK_THAT(refusal(line_network, "", table("source,target\na,c\nb,x\n")),
             has("d.csv:3: unknown target"));
  CHECK_THAT(refusal(line_network, "", table("source,target,weight\na,c,0\n")),
             has("d.csv:2: the weight"));
  CHECK_THAT(refusal(line_network, "", table("source,target\na,\n")),
             has("d.csv:2: the row has no target"));
  CHECK_THAT(refusal(line_network, "", table("source,target\n")), has("has no demands"));
  CHECK_THAT(refusal(line_network, "", table("a,c\n")), has("names its columns"));
  CHECK_THAT(read(line_network, "", table("source,target,rate\na,e,2\n")).warnings,
             has("ignored columns: 'rate'") && has("d.csv:2: target 'e' cannot be reached"));
}

TEST_CASE("a table of traffic may have zeros, a diagonal and both directions") {
  const Scratch scratch;
  const auto table = [&](const std::string& rows) {
    return ReadOptions{
        .q = 0.9,
        .demands_table = scratch.write("d.csv", "source,target,weight,max_hops\n" + rows)};
  };
  const Read result =
      read_sample("ring.csv", table("A,C,10\nC,A,4\nA,B,0\nB,D,1\nD,B,0.0\nD,D,7\n"));
  CHECK(result.network.demands() == std::vector<Demand>{{0, 2, 14}, {1, 3, 1}});
  CHECK_THAT(result.warnings, has("skipped 3 rows") && has("added up for 1 pair"));
  CHECK(parse_network(line_network, table("a,c,\nc,a,4")).demands()[0].weight == 4);
  CHECK_THAT(refusal(line_network, "", table("a,c,1\nc,a,1\nc,a,1")),
             has("d.csv:4: repeated demand"));
  CHECK_THAT(refusal(line_network, "", table("a,c,1,2\nc,a,1,3")),
             has("d.csv:3: this row and line 2"));
  CHECK_THAT(refusal(line_network, "", table("a,c,-1\nc,a,5")), has("d.csv:2: the weight"));
  CHECK_THAT(refusal(line_network, "", table("a,c,5\nc,a,-1")), has("d.csv:3: "));
}

TEST_CASE("random demands are the first of one fixed sequence") {
  const auto drawn = [](std::size_t count, std::uint64_t seed) {
    return generate_network("grid:3x3,q=1", {.random_demands = count, .demand_seed = seed})
        .demands();
  };
  // Published results name a seed, so these must never change.
  CHECK(drawn(3, 1) == std::vector<Demand>{{1, 3}, {0, 2}, {8, 2}});
  std::vector<Demand> all = drawn(36, 1);
  CHECK(all.size() == 36);
  all.resize(10);
  CHECK(all == drawn(10, 1));
  CHECK(all != drawn(10, 2));
  CHECK_THROWS_WITH(drawn(37, 1), has("between 1 and 36"));
  CHECK_THROWS_WITH(drawn(0, 1), has("between 1 and 36"));
}

}  // namespace
}  // namespace entcap::test
