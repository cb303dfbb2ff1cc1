// What particular tools write: spreadsheets, OSMnx, networkx 1, Gephi, SeQUeNCe 0.2 and SNDlib.
#include <fmt/format.h>

#include "tests/reading/helpers.hpp"
#include "tests/support/catch.hpp"

namespace entcap::test {
namespace {

std::string sample(const std::string& name) {
  return read_file(sample_file(name));
}

TEST_CASE("a row below the header may give the units") {
  const Network expected = read("from,to,length_km,p\ns,a,12.5,\na,t,,0.85").network;
  const std::string file = sample("units-row.csv");
  for (const char* units :
       {",,m,%", "-,-,[m],[%]", "node,node,(metres),percent", "Unit:,,m,%", "#,,m,%"}) {
    CAPTURE(units);
    CHECK(read(replaced(file, ",,m,%", units)).network == expected);
  }
  CHECK(read("from to length p\n- - m %\ns a 12500 -\na t - 85\nTotal 12500").network == expected);
  CHECK_THAT(read("from;to;loss;channels\n;;dB;1\na;b;10,0;2").network.links()[0].p, near(0.09));
  CHECK_THAT(refusal("from,to,length\n,,rods\na,b,1", "f"),
             has("f:2: this row gives the columns' units, but 'rods'"));
  CHECK_THAT(refusal("from,to,length_km\n,,m\na,b,1", "f"), has("two different units"));
  CHECK_THAT(refusal("from,to,length\na,b,far", "f"), has("f:2: length must be a number"));

  const Scratch scratch;
  const ReadOptions options{.nodes_table = scratch.write("n.csv", "id,q\n,%\na,70")};
  CHECK(read(file, "", options).network.nodes()[1].q == 0.7);
}

TEST_CASE("a row of totals is no link, but a node may be called Total") {
  const std::string table = "from,to,km,note\ns,a,10\na,t,20.5\n";
  for (const char* totals :
       {"Total,,30.5", ",SUM:,30.5", "Total length,-,30.5", "Grand total,,=SUM(C2:C3)", ",,30.5",
        "Razem,,30.5", ",,31,total", "Total,2 links,30.5", "Total,,30.5\nMean,,15.25"}) {
    CAPTURE(totals);
    const Read result = read(table + totals, "f");
    CHECK(result.network == read(table).network);
    CHECK_THAT(result.warnings, has("f:4: skipped a row of totals"));
  }
  CHECK(ids_of(read(table + "Total,t,30.5").network) == "s|a|t|Total");
  CHECK(ids_of(read(table + "Total,b,4").network) == "s|a|t|Total|b");
  CHECK_THAT(refusal(table + ",,7", "f"), has("f:4: the row has no 'from' node"));
  CHECK_THAT(refusal(table + "t,,30.5", "f"), has("f:4: the row has no 'to' node"));
}

TEST_CASE("OSMnx's lengths are metres") {
  CHECK_THAT(capacity_of("osmnx-metres.graphml", {.source = "1", .target = "2", .q = 0.9}),
             near(0.893804443579));
  const Read result = read(sample("osmnx-metres.graphml"));
  CHECK(result.network.nodes()[1].lon == 5.0022);
  CHECK_THAT(result.warnings, has("read as metres"));
  const Read projected = read(replaced(sample("osmnx-metres.graphml"), "4326", "32631"));
  CHECK_FALSE(projected.network.nodes()[1].lon);
  for (const char* file :
       {"u,v,key,osmid,length\n1,2,0,77,150", "u,v,osmid,length_km\n1,2,77,0.15",
        R"([{"u": 1, "v": 2, "length": 150}, {"u": 2, "v": 3, "osmid": [7, 8], "length": 1}])"}) {
    CHECK(read(file).network.links()[0].length_km == 0.15);
  }
}

TEST_CASE("a link's ends are positions where the file shows it, and else ids") {
  CHECK_THAT(capacity_of("links-by-position.json", {.source = "2", .target = "0", .q = 0.9}),
             near(0.5));
  const std::string by_name = sample("links-by-position.json");
  const std::string by_id = replaced(by_name, "name", "id");
  const auto check = [](const std::string& file, std::size_t start, const char* warning) {
    CAPTURE(file);
    const Read result = read(file);
    CHECK(result.network.links()[0].from == start);
    CHECK_THAT(result.warnings, has(warning));
  };
  check(by_name, 0, "read as positions");
  check(replaced(by_id, "\"graph\": {}", "\"graph\": []"), 0, "'graph' is a list");
  check(replaced(by_id, "\"id\": 0", "\"id\": 7"), 0, "no node's id");
  check(R"({"nodes": [{"id": "1"}, {"id": "0"}], "links": [{"source": 0, "target": 1, "p": 1}]})",
        0, "ids are strings");
  check(by_id, 1, "may also be positions");
  check(replaced(by_name, "\"source\": 0", "\"source\": 0.0"), 0, "read as positions");
  check(replaced(by_name, "\"source\": 0", "\"source\": \"0\""), 1, "ends are strings");
  const Read recent = read(replaced(by_id, "links", "edges"));
  CHECK(recent.network.links()[0].from == 1);
  CHECK(recent.warnings.empty());
}

TEST_CASE("Gephi's ids run to the end of the line") {
  const std::string file = sample("gephi-ids.gml");
  const Network network = read(file).network;
  CHECK(ids_of(network) == "New York|Boston");
  CHECK(network.links() == std::vector{Link{.from = 0, .to = 1, .p = 0.5}});
  CHECK(read(replaced(file, "Creator \"Gephi\"", "")).network == network);
  for (const std::string id : {"Salt Lake City", "#1 [old]", "10 Downing St"}) {
    CHECK(read(replaced(file, "New York", id), "", {.source = "#" + id, .target = "Boston"})
              .network.nodes()[0]
              .id == id);
  }
  const std::string on_one_line =
      "graph [ Creator \"Gephi\"\nnode [\nid 0 ]\nnode [\nid 1 ] edge [\nsource 0 target 1 p 1 ] ]";
  CHECK(ids_of(read(on_one_line).network) == "0|1");
  CHECK_THAT(refusal(replaced(file, "target Boston", "target Los Angeles"), "f"),
             has("the edge ends at 'Los Angeles'"));
}

TEST_CASE("SeQUeNCe 0.2 calls a channel's ends node1 and node2") {
  const Network network = read(sample("sequence-0.2.json")).network;
  CHECK(ids_of(network) == "s|t");
  REQUIRE(network.links().size() == 1);
  CHECK(network.links()[0].length_km == 10);
  CHECK_THAT(refusal(replaced(sample("sequence-0.2.json"), "node2", "end")),
             has("no 'destination' or 'node2'"));
}

TEST_CASE("SNDlib's native and XML files give the same network") {
  const std::string native = sample("sndlib-native.txt");
  const Network network = read(native).network;
  CHECK(ids_of(network) == "A|B");
  REQUIRE(network.links().size() == 1);
  CHECK_THAT(network.links()[0].length_km.value_or(0), near(68.46, 1e-4));
  const Read xml = read(sample("sndlib.xml"));
  CHECK(xml.network == network);
  CHECK_THAT(xml.warnings, has("great-circle") && has("'routingCost'"));
  const std::string whole =
      replaced(native, "NODES (", "META (\n unit = MBITPERSEC\n)\nNODES (") +
      "DEMANDS (\n D ( A B ) 1 2.00 UNLIMITED\n)\nADMISSIBLE_PATHS (\n D ( P_0 ( L1 ) )\n)\n";
  CHECK(read(whole).network == network);
  CHECK(read(native.substr(native.find('\n'))).network == network);
  CHECK(read(replaced(replaced(native, "( ", "("), " )", ")")).network == network);

  const auto with_link = [&](const char* link) {
    return replaced(native, "  L1", fmt::format("{}\n  L1", link));
  };
  CHECK(read(with_link("L0 ( B A ) 0 0 0 0 ( )")).network.links().size() == 1);
  CHECK(read(with_link("L0 ( A B )")).network.links().size() == 2);

  const std::pair<std::string, const char*> refused[] = {
      {replaced(sample("sndlib.xml"), "geographical", "pixel"), "f:9: no p and no length"},
      {replaced(sample("sndlib.xml"), "<target>B</target>", ""), "f:9: this entry has no 'target'"},
      {replaced(native, " ( 6.0 52.0 )", ""), "f:10: no p and no length"},
      {replaced(native, "6.0 52.0", "6.0"),
       "f:6: broken SNDlib file: expected a latitude, but found ')'"},
      {replaced(native, "A B", "A C"), "f:10: the edge ends at 'C'"},
      {native.substr(0, native.rfind(')')), "f:9: broken SNDlib file: the section 'LINKS' has no"},
      {native.substr(0, native.find("LINKS")), "has no links"}};
  for (const auto& [file, message] : refused) CHECK_THAT(refusal(file, "f"), has(message));
}

TEST_CASE("text from a word processor or a web page has other spaces and dashes") {
  for (const char* name : {"igraph-length.gml", "gephi-ids.gml", "sndlib-native.txt"}) {
    const Network pasted = read(replaced(sample(name), " ", "\u00a0"), name).network;
    CHECK(pasted.links() == read(sample(name)).network.links());
  }
  CHECK(read("from to p km\na b \u2013 0").network.links()[0].p == 0.9);
  CHECK_THAT(refusal("from to p\na\u00a0b\u00a01"), has("No-break spaces"));
}

TEST_CASE("a file of a known kind that is not read is named") {
  const std::pair<std::string, const char*> kinds[] = {
      {"Topology: ( 2 Nodes, 1 Edges )\nModel (1 - RTWaxman): 2 100\n\nNodes: ( 2 )\n", "BRITE"},
      {R"({"type": "FeatureCollection", "features": [], "links": []})", "GeoJSON"},
      {R"({"type": "LineString", "coordinates": [[5, 52], [6, 52]]})", "GeoJSON"},
      {R"({"type": "Topology", "objects": {}, "arcs": []})", "TopoJSON"},
      {read_file(source_file("configs/experiments/paper.yaml")), "an experiment"},
      {read_file(source_file("configs/experiments/quick-bounds.yaml")), "`entcap run`"},
      {R"({"network": "a.yaml", "sweep": {"p": [0.5]}})", "an experiment"},
      {R"({"directed": false, "elements": {"nodes": []}})", "Cytoscape"},
      {run_entcap({"capacity", "chain:2", "--json"}).out, "a result of entcap"},
      {"*Vertices 2\n1 a\n2 b\n", "Pajek"},
      {"// A map\nstrict graph \"my net\" {\n graph [rankdir=LR]\n a -- b }", "DOT"},
      {"nodedef>name VARCHAR\na\n", "GDF"},
      {"%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n", "Matrix Market"},
      {"?SNDlib native format; type: solution; version: 1.0\n", "SNDlib solution"},
      {"\\ A model\nMaximize\n obj: x\nEnd\n", "LP model"},
      {"NAME m\nROWS\n N obj\n", "MPS model"},
      {"g3 1 1 0\n 2 1 1 0 0\n", "NL model"},
      {"<gexf/>", "GEXF"},
      {"<kml/>", "KML"},
      {"<osm/>", "OpenStreetMap"},
      {"<!DOCTYPE html>\n<html><meta charset=utf-8><br></html>", "a web page"}};
  for (const auto& [file, kind] : kinds) {
    for (const char* name : {"", "a.yaml", "a.txt"}) CHECK_THAT(refusal(file, name), has(kind));
  }
}

}  // namespace
}  // namespace entcap::test
