// The names and units of attributes, measured losses, and what is said of doubtful lengths.
#include <fmt/format.h>

#include "tests/reading/helpers.hpp"
#include "tests/support/catch.hpp"

namespace entcap::test {
namespace {

/// One link with this attribute, in each format that allows any name. Its ends lie 6.8 km apart,
/// where the format can say so.
std::vector<std::string> imported_with(const std::string& name, const std::string& value) {
  const std::string patterns[] = {
      R"(graph [ node [ id 0 lon 5 lat 52 ] node [ id 1 lon 5.1 lat 52 ]
         edge [ source 0 target 1 WORD "VALUE" ] ])",
      R"(<graphml><key id="k" attr.name="NAME"/><graph>
         <node id="a"><data key="lon">5</data><data key="lat">52</data></node>
         <node id="b"><data key="lon">5.1</data><data key="lat">52</data></node>
         <edge source="a" target="b"><data key="k">VALUE</data></edge></graph></graphml>)",
      R"({"nodes": [{"id": "a", "pos": [5, 52]}, {"id": "b", "pos": [5.1, 52]}],
          "edges": [{"source": "a", "target": "b", "NAME": "VALUE"}]})",
      R"({"nodes": [{"name": "a", "pos": [5, 52]}, {"name": "b", "pos": [5.1, 52]}],
          "qconnections": [{"node1": "a", "node2": "b", "NAME": "VALUE"}]})",
      "from,to,NAME\na,b,VALUE",
      "a b {'NAME': 'VALUE'}"};
  // Gephi makes a GML key in this way.
  const std::string word = replaced(replaced(replaced(name, " ", ""), "[", ""), "]", "");
  std::vector<std::string> files;
  for (const std::string& pattern : patterns) {
    files.push_back(
        replaced(replaced(replaced(pattern, "WORD", word), "NAME", name), "VALUE", value));
  }
  return files;
}

std::string native_with(const std::string& keys) {
  return "links:\n- {from: a, to: b, " + keys + "}";
}

TEST_CASE("a name matches whatever its punctuation, case or unit, in every format") {
  // Each of these is a p of 0.09.
  const std::pair<const char*, const char*> spellings[] = {{"lengthkm", "50"},
                                                           {"Length (km)", "50"},
                                                           {"LENGTH-KM", "50"},
                                                           {"length.km", "50"},
                                                           {"Length in km", "50"},
                                                           {"length_km [km]", "50"},
                                                           {"Length [m]", "50000"},
                                                           {"lengthMetres", "50000"},
                                                           {"length_km", "50000 m"},
                                                           {"Length (mi)", "31.0685596118667"},
                                                           {"length_ft", "164041.994750656"},
                                                           {"loss_db", "10"},
                                                           {"Loss (dB)", "10"},
                                                           {"lossdb", "10 dB"},
                                                           {"P (%)", "9"},
                                                           {"p_percent", "9"},
                                                           {"p (per slot)", "0.09"}};
  for (const auto& [name, value] : spellings) {
    std::vector<std::string> files = imported_with(name, value);
    files.push_back(native_with(fmt::format("'{}': {}", name, value)));
    for (const std::string& file : files) {
      CAPTURE(file);
      const Read result = read(file);
      CHECK_THAT(result.network.links()[0].p, near(0.09));
      CHECK(result.warnings.empty());
    }
  }
  CHECK_THAT(capacity_of("igraph-length.gml", {.source = "a", .target = "b", .q = 0.9}),
             near(0.09));
  CHECK(read("from to length (m)\na b 500").network.links()[0].length_km == 0.5);
}

TEST_CASE("the names of nodes' attributes and of links' ends match as loosely") {
  const Network network = read(R"j({"nodes": [
      {"ID": "a", "Q (%)": 70, "Longitude (°W)": 5, "Latitude [deg]": 52}, {"ID": "b"}],
      "edges": [{"Node 1": "a", "Node-2": "b", "p": 1, "Channels (#)": 3}]})j")
                              .network;
  CHECK(network.nodes()[0] == Node{"a", 0.7, -5, 52});
  CHECK(network.links()[0].channels == 3);
  CHECK(ids_of(read("From (km),From,To (city),p\n3,a,b,1").network) == "a|b");
  CHECK(read("nodes: [{ID: a, Q: 0.7}]\nlinks: [{From: a, To: b, P: 1}]").network.nodes()[0].q ==
        0.7);
}

TEST_CASE("a name with a doubtful unit is never read as another") {
  for (const char* name : {"loss", "Loss (dBm)", "loss (%)", "Length (furlongs)"}) {
    for (const std::string& file : imported_with(name, "3")) {
      CAPTURE(file);
      const Read result = read(file, "", {.default_length_km = 6.846});
      CHECK_THAT(result.network.links()[0].p, near(0.6566, 1e-3));
      CHECK_THAT(result.warnings, has("whose unit is") || has("ignored columns"));
    }
  }
  CHECK_THAT(read("from,to,km,Loss (dB/km)\na,b,20,0.5").network.links()[0].p, near(0.09));
  CHECK_THAT(refusal("from,to,length_km (m)\na,b,1", "f"), has("f:2: 'length_km (m)' states two"));
  CHECK_THAT(refusal(R"j([{"u": 0, "v": 1, "Length (km)": 1, "lengthKm": 2}])j"),
             has("given twice"));
  CHECK_THAT(refusal(native_with("length_km: 1, length_m: 5")), has("repeated key 'length_km'"));
  CHECK_THAT(refusal(native_with("loss: 3")), has("did you mean 'loss_db'"));
}

TEST_CASE("lengths from coordinates are always announced, with what was passed over") {
  for (const std::string& file : imported_with("span", "50")) {
    CAPTURE(file);
    const Read result = read(file, "", {.default_length_km = 1});
    const bool is_placed = result.network.nodes()[0].lon.has_value();
    CHECK_THAT(result.warnings,
               has(is_placed ? "great-circle" : "default length") && has("passed over: 'span'."));
    if (!is_placed) CHECK_THAT(refusal(file), has("passed over: 'span'."));
  }
  CHECK_THAT(read(imported_with("owner", "SURF")[0]).warnings,
             has("great-circle") && !has("passed over"));
  const std::string nested = replaced(imported_with("data", "@")[2], "\"@\"", R"({"length": 4})");
  CHECK_THAT(read(nested).warnings, has("'data.length'"));
  const Scratch scratch;
  const ReadOptions placed{.nodes_table = scratch.write("n.csv", "id,lon,lat\na,5,52\nb,6,52")};
  CHECK_THAT(read("from,to,owner,weight\na,b,SURF,4", "", placed).warnings,
             has("great-circle") && has("passed over: 'weight'."));
}

TEST_CASE("a number that is passed over is named in every format, whatever gives the p") {
  for (const std::string& file : imported_with("p_edge", "0.3")) {
    CAPTURE(file);
    CHECK_THAT(read(file, "", {.p = 1}).warnings, has("ignored") && has("'p_edge'"));
  }
  CHECK(read_sample("unused-attribute.json").warnings ==
        "f:1: ignored numeric attributes of links: 'p_edge'\n");
  CHECK(read(R"({"graph": {"name": "7", "q": 0.9},
      "nodes": [{"id": 1, "swap": 0.5, "pos": [5, 52], "city": "Delft"}, {"id": 2, "lat": 3}],
      "edges": [{"source": 1, "target": 2, "key": 0, "length": 1, "dist": 2, "ps": [0.1, 0.2],
                 "data": {"optics": {"loss": 3}}}]})",
             "f")
            .warnings ==
        "f:1: ignored numeric attributes of links: 'dist', 'ps', 'data.optics'; "
        "of nodes: 'swap', 'lat'; of the graph: 'q'\n");
}

TEST_CASE("a measured loss ranks after p and before the length") {
  CHECK_THAT(capacity_of("measured-loss.csv", {.source = "s", .target = "t", .q = 0.5}),
             near(7.032e-8, 1e-4));
  const std::string file = R"(defaults: {p: 0.3}
links:
  - {from: a, to: b, p: 0.5, loss_db: 10}
  - {from: a, to: b, loss_db: 10, length_km: 1}
  - {from: a, to: b, loss_db: 0})";
  const Read result =
      read(file, "", {.attenuation_db_per_km = 1, .efficiency = 0.7, .length_scale = 2});
  CHECK(result.network.links()[0].p == 0.5);
  CHECK_THAT(result.network.links()[1].p, near(0.07));
  CHECK(result.network.links()[2].p == 0.7);
  CHECK_THAT(result.warnings,
             has("--efficiency has no effect on 1 of 3 links") &&
                 has("--length-scale has no effect: p is given or comes from loss_db"));
  CHECK(read(file, "", {.p = 0.2}).network.links()[1].p == 0.2);
  CHECK_THAT(refusal(native_with("loss_db: -3"), "f"),
             has("f:2: loss_db must be a number of at least 0"));

  const Read arcs = read(R"({"directed": true, "edges": [{"u": 0, "v": 1, "loss_db": 10},
                                                         {"u": 1, "v": 0, "loss_db": 11}]})");
  CHECK_THAT(arcs.warnings, has("differ in"));
  const Read halves =
      read(R"({"nodes": [{"name": "a"}, {"name": "b"}, {"name": "m", "type": "BSMNode"}],
    "qchannels": [{"source": "a", "destination": "m", "distance": 1, "loss_db": 6},
                  {"source": "b", "destination": "m", "distance": 20000, "attenuation": 0.0002}]})");
  CHECK_THAT(halves.network.links()[0].p, near(0.09));
}

TEST_CASE("convert keeps a loss as a loss") {
  const std::string table = "from,to,p,loss_db,km\na,a,,1,\na,b,,10,3\nb,c,0.5,7,\nc,d,,,50";
  const std::string written =
      run_entcap({"convert", "-", "-o", "-", "--efficiency", "0.5"}, table).out;
  CHECK(read(written).network == read(table, "", {.efficiency = 0.5}).network);
  CHECK_THAT(read(written, "", {.efficiency = 0.8}).network.links()[0].p, near(0.08));
  CHECK(run_entcap({"convert", "-", "-o", "-"}, written).out == written);
  CHECK(read(run_entcap({"convert", "-", "-o", "-", "--p", "1"}, table).out).network.links()[0].p ==
        1);
}

TEST_CASE("a capacity that the lengths crush gets the hint about --length-scale") {
  const auto warnings = [](std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), "capacity");
    const Outcome outcome = run_entcap(arguments);
    CHECK(outcome.exit_code == 0);
    return outcome.err;
  };
  CHECK_THAT(warnings({"chain:8,length_km=100", "--q", "0.9"}),
             has("loses 140 dB") && has("--length-scale (0.1 "));
  // This capacity is too small for a double.
  CHECK_THAT(warnings({"chain:200,length_km=100", "--q", "0.9", "--json"}), has("--length-scale"));
  CHECK(warnings({"chain:8,length_km=100", "--q", "0.9", "--length-scale", "0.1"}).empty());
  CHECK(warnings({"chain:8,length_km=100", "--q", "0.9", "--channels", "100"}).empty());
  CHECK(warnings({"chain:8,length_km=100", "--q", "0.9", "--p", "0.01"}).empty());
  CHECK(warnings({"chain:8,length_km=10", "--q", "0.001"}).empty());
  CHECK_THAT(warnings({"chain:8,length_km=900", "--q", "0.9"}),
             has("p below") && !has("next to nothing"));
}

TEST_CASE("lengths that the coordinates show to be metres get the hint") {
  const std::string file = replaced(imported_with("length", "75")[0], "5.1", "5.001");
  CHECK_THAT(read(file).warnings, has("If they are metres, pass --length-scale 0.001"));
  CHECK(read(file, "", {.length_scale = 0.001}).warnings.empty());
}

}  // namespace
}  // namespace entcap::test
