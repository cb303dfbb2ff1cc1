// Fidelities and swap qualities, in every format that can hold them.
#include "entcap/network_source.hpp"
#include "tests/reading/helpers.hpp"
#include "tests/support/catch.hpp"

namespace entcap::test {
namespace {

const std::string noisy = R"(source: s
target: t
defaults: {q: 0.9, fidelity: 0.99, swap_quality: 0.98}
nodes:
  - {id: a, Swap Quality: 95%}
links:
  - {from: s, to: a, p: 0.5, fidelity: 0.9}
  - {from: a, to: t, p: 0.5}
)";

/// A chain s - a - t in each imported format, with F and S for a fidelity and a swap quality.
const std::vector<std::string> imported = {
    R"(graph [ node [ id 0 label "s" ] node [ id 1 label "a" swapQuality "$S" ] node [ id 2 label "t" ]
       edge [ source 0 target 1 p 0.5 Fidelity "$F" ] edge [ source 1 target 2 p 0.5 ] ])",
    R"(<graphml><key id="f" for="edge" attr.name="fidelity"/><key id="p" for="edge" attr.name="p">
       <default>0.5</default></key><key id="s" for="node" attr.name="swap_quality"/><graph>
       <node id="s"/><node id="a"><data key="s">$S</data></node><node id="t"/>
       <edge source="s" target="a"><data key="f">$F</data></edge><edge source="a" target="t"/>
       </graph></graphml>)",
    R"({"nodes": [{"id": "s"}, {"id": "a", "swap_quality": "$S"}, {"id": "t"}], "edges": [
       {"source": "s", "target": "a", "p": 0.5, "fidelity": "$F"},
       {"source": "a", "target": "t", "p": 0.5}]})",
    R"({"nodes": [{"name": "s"}, {"name": "a", "swap_quality": "$S"}, {"name": "t"}],
       "qconnections": [{"node1": "s", "node2": "a", "p": 0.5, "fidelity": "$F"},
                        {"node1": "a", "node2": "t", "p": 0.5}]})",
    R"(<network><networkStructure><nodes><node id="s"/><node id="a"><swapQuality>$S</swapQuality>
       </node><node id="t"/></nodes><links>
       <link id="1"><source>s</source><target>a</target><p>0.5</p><fidelity>$F</fidelity></link>
       <link id="2"><source>a</source><target>t</target><p>0.5</p></link></links>
       </networkStructure></network>)"};

std::string with(const std::string& text, const std::string& fidelity, const std::string& quality) {
  return replaced(replaced(text, "$F", fidelity), "$S", quality);
}

const ReadOptions with_ends{.source = "s", .target = "t", .q = 0.9};

ReadOptions needing_fidelities() {
  ReadOptions options = with_ends;
  options.needs_fidelities = true;
  return options;
}

TEST_CASE("a fidelity is the flag's, else the link's own, else the default") {
  const Network network = parse_network(noisy);
  CHECK(network.links()[0].fidelity == 0.9);
  CHECK(network.links()[1].fidelity == 0.99);
  CHECK(network.nodes()[0].swap_quality == 0.95);
  CHECK(network.nodes()[1].swap_quality == 0.98);
  const Network set = parse_network(noisy, {.fidelity = 0.8, .swap_quality = 0.7});
  CHECK(set.links()[0].fidelity == 0.8);
  CHECK(set.nodes()[0].swap_quality == 0.7);
  CHECK(parse_network(network_yaml(network)) == network);

  const Network chain = generate_network("chain:3,q=1,fidelity=0.97,swap_quality=0.96");
  CHECK(chain.links()[1].fidelity == 0.97);
  CHECK(chain.nodes()[1].swap_quality == 0.96);
}

TEST_CASE("a fidelity out of range is refused with its line and a hint") {
  CHECK_THAT(refusal(replaced(noisy, "fidelity: 0.9}", "fidelity: 95}"), "n.yaml"),
             has("n.yaml:7:") && has("for 95%, write 0.95"));
  CHECK_THAT(refusal(replaced(noisy, "0.99", "0.1"), "n.yaml"),
             has("n.yaml:3:") && has("for an error of 0.1, write 0.9"));
  CHECK_THAT(refusal(replaced(noisy, "95%", "95"), "n.yaml"), has("n.yaml:5:"));
  CHECK_THAT(refusal(noisy, "", {.fidelity = 95}), has("write 0.95"));
  CHECK_THAT(refusal(noisy, "", {.swap_quality = 2}), has("swap_quality must be"));
}

TEST_CASE("every importer reads fidelities and swap qualities") {
  for (const std::string& text : imported) {
    INFO(text);
    const auto [network, warnings] = read(with(text, "93%", "0.8"), "", needing_fidelities());
    CHECK(network.links()[0].fidelity == 0.93);
    CHECK(network.nodes()[1].swap_quality == 0.8);
    CHECK_THAT(warnings, has("no fidelity is given for 1 of 2 links") && has("'a' - 't'"));
  }
}

TEST_CASE("an imported fidelity that is unusable stops only a question that needs it") {
  for (const std::string& text : imported) {
    INFO(text);
    const Network plain = parse_network(with(text, "1", "1"), with_ends);
    for (const std::string& bad : {with(text, "high", "1"), with(text, "95", "1")}) {
      CHECK(parse_network(bad, with_ends) == plain);
      CHECK_THAT(read(bad, "", with_ends).warnings, has("idelity must"));
      CHECK_THAT(refusal(bad, "", needing_fidelities()), has("pass --fidelity F"));
      CHECK_THAT(refusal(bad, "", {.q = 1, .demands = {{"s", "t", 1, 0.9}}}), has("--fidelity F"));
      ReadOptions overriding = needing_fidelities();
      overriding.fidelity = 1;
      CHECK(parse_network(bad, overriding) == plain);
    }
    CHECK(parse_network(with(text, "1", "-3"), with_ends) == plain);
    CHECK_THAT(refusal(with(text, "1", "-3"), "", needing_fidelities()), has("--swap-quality S"));
  }
}

TEST_CASE("a question makes the source check the fidelities that it depends on") {
  const Scratch scratch;
  const NetworkSource source(scratch.write("l.csv", "from,to,p,fidelity\ns,t,0.5,good\n"));
  CHECK(source.question(with_ends, {.max_hops = 1}).network.links()[0].fidelity == 1);
  CHECK_THROWS_WITH(source.question(with_ends, {.measure = Measure::bb84}), has("l.csv:2:"));
  CHECK_THROWS_WITH(source.question(with_ends, {.min_fidelity = 0.9}), has("l.csv:2:"));
}

TEST_CASE("a column of fidelities does not change how the rest of a table is read") {
  const auto first_link = [](const std::string& table) {
    return read(table, "l.csv").network.links().at(0);
  };
  CHECK(first_link("from;to;km;fidelity\ns;t;1.234;0,95\n").length_km == 1.234);
  CHECK(first_link("from;to;km;fidelity\ns;t;1.234;0,95\n").fidelity == 0.95);
  CHECK(first_link("from;to;p;fidelity\ns;t;0,5;1.000\n").p == 0.5);
  CHECK(first_link("from,to,p,fidelity,Fidelity\ns,t,0.5,0.9,0.8\n").p == 0.5);
  CHECK(first_link("from,to,length,fidelity\n,,m,grade\ns,t,500,A\n").length_km == 0.5);
  CHECK(first_link("from,to,length,fidelity\n,,m,2021\ns,t,500,A\n").length_km == 0.5);
  CHECK(first_link("from,to,p,fidelity\n,,,%\ns,t,0.5,95\n").fidelity == 0.95);
  CHECK(
      read("from,to,p,fidelity\na,b,1,0.3\nb,c,1,0.3\nSum,Total,1,0.6\n").network.links().size() ==
      3);
}

TEST_CASE("fidelities do not decide which opposite arcs are one link") {
  const auto [network, warnings] = read(R"({"directed": true, "edges": [
      {"source": "a", "target": "b", "p": 0.5, "fidelity": 0.9},
      {"source": "b", "target": "a", "p": 0.6, "fidelity": 0.8},
      {"source": "b", "target": "a", "p": 0.5, "fidelity": 0.7},
      {"source": "a", "target": "b", "p": 0.6, "fidelity": 0.6}]})");
  REQUIRE(network.links().size() == 2);
  CHECK(network.links()[1].p == 0.6);
  CHECK(network.links()[1].fidelity == 0.8);
  CHECK_THAT(warnings, has("or fidelity"));
}

TEST_CASE("two channels that meet at a station multiply their Werner parameters") {
  const Network network = read(R"({"nodes": [{"name": "s"}, {"name": "t"},
      {"name": "m", "type": "BSMNode"}], "qchannels": [
      {"source": "s", "destination": "m", "distance": 1000, "fidelity": 0.85},
      {"source": "t", "destination": "m", "distance": 1000, "fidelity": 0.625}]})")
                              .network;
  CHECK_THAT(network.links().at(0).fidelity, near(0.55));
}

TEST_CASE("a table of nodes gives swap qualities, also in place of unusable ones") {
  const Scratch scratch;
  ReadOptions options = needing_fidelities();
  options.nodes_table = scratch.write("nodes.csv", "id,Swap quality (%)\na,97\n");
  CHECK(parse_network(with(imported[0], "1", "bad"), options).nodes()[1].swap_quality == 0.97);
  options.nodes_table = scratch.write("nodes.csv", "id,swap_quality\na,97\n");
  CHECK_THAT(refusal(noisy, "", options), has("nodes.csv:2:"));
}

}  // namespace
}  // namespace entcap::test
