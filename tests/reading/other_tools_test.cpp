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

TEST_CASE("an id that pandas wrote as a float is the whole number") {
  for (const char* target : {"3", "3.0", "3.00"}) {
    CHECK_THAT(capacity_of("float-ids.csv", {.source = "1.0", .target = target, .q = 0.9}),
               near(0.38));
  }
  CHECK_THAT(read_sample("float-ids.csv").warnings, has("f:3: '2.0' and '2' are read as one node"));
  for (const char* file :
       {"from;to;p\n1;2,0;0,5\n2;3,0;0,4", "1 2.000000e+00 {'p': 0.5}\n2 3 {'p': 0.4}",
        R"([{"from": 1, "to": 2.0, "p": 0.5}, {"from": 2, "to": 3.0, "p": 0.4}])",
        R"({"nodes": [{"id": 1}, {"id": 2.0}, {"id": 3}],
            "edges": [{"from": 1, "to": 2, "p": 0.5}, {"from": 2, "to": 3.0, "p": 0.4}]})",
        "links: [{from: 1, to: 2.0, p: 0.5}, {from: 2, to: 3.0, p: 0.4}]"}) {
    CAPTURE(file);
    CHECK(read(file).network.nodes().size() == 3);
  }
  const Scratch scratch;
  const Network network =
      parse_network("from,to,p\n1,2,1\n2,3,1",
                    {.nodes_table = scratch.write("n.csv", "id,q\n2.0,0.7"),
                     .demands_table = scratch.write("d.csv", "source,target\n1.0,3.0")});
  CHECK(network.swap_gain(1) == 0.7);
  CHECK(ids_of(read("from,to,p\n1.1,1.10,1\n7,007,1").network) == "1.1|1.10|7|007");
  CHECK(read("nodes: [2, 2.0]\nlinks: [{from: 2, to: 2.0, p: 1}]").network.links().size() == 1);
}

TEST_CASE("numbers are read as NumPy 2 prints them") {
  CHECK_THAT(capacity_of("edgelist-numpy2.txt", {.source = "a", .target = "c", .q = 0.9}),
             near(0.27));
  const Read result = read(
      "a b {'km': np.longdouble('50.0'), 'channels': np.float64(nan), "
      "'fidelity': <NA>, 'age': np.uint8(3)}");
  CHECK(result.network.links()[0].length_km == 50);
  CHECK_THAT(result.warnings, has("of links: 'age'\n") && !has("fidelity"));
  CHECK(read("graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 p NP.FLOAT64(1E-05) ] ]")
            .network.links()[0]
            .p == 1e-5);
  CHECK_THAT(refusal("a b {'p': 1, 'channels': np.float32(2.5)}"), has("a whole number"));
}

TEST_CASE("carriers' headings name a link's ends, unless they are nodes") {
  CHECK_THAT(capacity_of("node-a-z.csv", {.source = "A", .target = "C", .q = 0.9}), near(0.0729));
  for (const char* file :
       {"Spans\nSite A;Site B;km\n1;2;20", "Circuit\tA-End\tZ-End\tkm\nx\t1\t2\t20",
        "node_a node_z km\n1 2 20", R"([{"Node A": 1, "Node Z": 2, "km": 20}])",
        "Site A,Site Z,from,to,km\nx,y,1,2,20"}) {
    CAPTURE(file);
    const Read result = read(file);
    CHECK(ids_of(result.network) == "1|2");
    CHECK_THAT(result.warnings, !has("numeric"));
  }
  for (const char* file : {"NodeA NodeB\nNodeB NodeC", "SiteA SiteB {'p': 1}\nx y {'p': 1}",
                           "# from to p\nNodeA NodeB 1\nx y 1", "NodeA,NodeB\nNodeA,NodeB"}) {
    CAPTURE(file);
    CHECK(read(file, "", {.p = 1}).network.links().size() == 2);
  }
}

TEST_CASE("a weighted edge list is told how to name its third column") {
  const std::string file = read_file(sample_file("weighted-edgelist.txt"));
  CHECK_THAT(refusal(file, "f"), has("f:4: ") && has("third column") && has("`from to length_km`"));
  CHECK_THAT(refusal("3\n1,2,20", "f"), has("f:2: ") && has("`from,to,length_km`"));
  const Network network = read(replaced(file, "1 2 20", "from to length_km\n1 2 20")).network;
  CHECK(network.links().size() == 2);
  CHECK(network.links()[1].length_km == 30);
}

TEST_CASE("the defaults that networkx keeps in a graph apply") {
  const Read result =
      read(R"({"graph": {"node_default": {"q": 0.7}, "edge_default": {"channels": 4}},
      "nodes": [{"id": "a"}, {"id": "b", "q": 1}],
      "edges": [{"u": "a", "v": "b", "p": 1}, {"u": "a", "v": "b", "p": 1, "channels": 2}]})");
  CHECK(result.network.full_snapshot() == Snapshot{4, 2});
  CHECK(result.network.nodes()[0].q == 0.7);
  CHECK(result.network.nodes()[1].q == 1);
  CHECK(result.warnings.empty());
}

TEST_CASE("an id that marks an empty cell is reported") {
  CHECK_THAT(read("from,to,p\n1,nan,1", "f").warnings, has("f:2: 'nan' is read as a node"));
}

TEST_CASE("an edge list may have commas between its cells") {
  CHECK(read("a,b,{'p': 0.5, 'channels': 2}\nb,c,{'p': 1}").network.full_snapshot() ==
        Snapshot{2, 1});
}

}  // namespace
}  // namespace entcap::test
