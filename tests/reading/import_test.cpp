// The formats that other tools write, and files as people save them.
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <numbers>
#include <set>

#include "tests/reading/helpers.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace entcap::test {
namespace {

/// For text whose characters are all in Latin-1, one byte each.
std::string widened(const std::string& text, std::size_t width, bool big_endian) {
  std::string wide(text.size() * width, '\0');
  for (std::size_t i = 0; i < text.size(); ++i)
    wide[i * width + (big_endian ? width - 1 : 0)] = text[i];
  return wide;
}

std::string campus(const std::string& extension) {
  return read_file(source_file("tests/reading/samples/campus" + extension));
}

void check_is_campus(const std::string& content, const std::string& name) {
  CAPTURE(content, name);
  const Network network = read(content, name).network;
  CHECK(ids_of(network) == "Zürich|New York|C&D");
  REQUIRE(network.full_snapshot() == Snapshot{2, 1, 1});
  CHECK(network.links()[0] == Link{.from = 0, .to = 1, .p = 0.85, .channels = 2});
  CHECK_THAT(network.links()[1].p, near(0.5061071926713142));
  CHECK(network.links()[2] == Link{.from = 1, .to = 2, .p = 0.9, .length_km = 0});
}

TEST_CASE("every format gives the same network, however it is named or encoded") {
  for (const std::string extension : {".yaml", ".gml", ".graphml", ".json", ".csv", ".txt"}) {
    const std::string text = campus(extension);
    for (const std::string& name : {"a" + extension, std::string(), std::string("wrong.gml")}) {
      check_is_campus(text, name);
    }
    const std::string latin = replaced(text, "ü", "\xFC");
    for (const std::string& saved :
         {"\xEF\xBB\xBF" + text, replaced(text, "\n", "\r\n"), replaced(text, "\n", "\r"), latin,
          "\xFF\xFE" + widened(latin, 2, false), "\xFE\xFF" + widened(latin, 2, true),
          widened(latin, 2, false), std::string("\xFF\xFE\0\0", 4) + widened(latin, 4, false),
          "```\n" + text + "```\n", replaced(text, "\n", "  \n\n")}) {
      check_is_campus(saved, "a" + extension);
    }
    CHECK(read(text, "f").warnings ==
          (extension == ".json" ? "f:6: ignored numeric attributes of links: 'load.up'\n" : ""));
    if (extension != ".csv" && extension != ".txt") CHECK(read(text).network.nodes()[1].q == 0.85);
  }
}

TEST_CASE("an encoding that is a guess is warned of, and what is not text is named") {
  const Read mixed = read("from,to,p\nZürich,K\xF6ln \x80,1", "f");
  CHECK(ids_of(mixed.network) == "Zürich|Köln €");
  CHECK_THAT(mixed.warnings, has("f:2: not UTF-8, so read as Windows-1252"));
  const std::string polish =
      replaced(replaced(campus(".graphml"), "UTF-8", "ISO-8859-2"), "ü", "\xB3");
  CHECK(read(polish).network.nodes()[0].id == "Złrich");
  CHECK_THAT(refusal("PK\x03\x04 and more"), has("save the sheet as CSV"));
  CHECK_THAT(refusal("\xFF\xFEx"), has("UTF-16LE but is damaged"));
}

TEST_CASE("tables are read as spreadsheets save them") {
  const char* const tables[] = {
      "sep=;\nLinks from Zürich to C&D;;\n;;\nFrom;TO;P;Length (km);Channels\n;;;;\n"
      "Zürich;New York;0,85;;2\nNew York;C&D;;12,500;\nNew York;C&D;;0;\n",
      "Source: survey\n\tSource\tTarget\tp (%)\tDistance [m]\tchannels\n"
      "0\tZürich\tNew York\t85\tNA\t2\n1\t New York \tC&D\t\t12500\t\n2\tNew York\tC&D\t\t0\t\n",
      "| u | v | p | length | channels |\n|---|---|---|---|---|\n| Zürich | New York | 85% | | 2 "
      "|\n"
      "| New York | C&D | | 12.5 km | |\n| New York | C&D | | 0 m | |\n",
      "Zürich \"New York\" {'p': 0.85, 'channels': 2}\n\"New York\" C&D {'length': 12.5}\n"
      "\"New York\" C&D {'dist': 0}\n",
      R"([{"from": "Zürich", "to": "New York", "p": 0.85, "channels": 2},
          {"from": "New York", "to": "C&D", "p": null, "dist": 12.5}, {"from": "New York", "to": "C&D", "dist": 0}])"};
  for (const char* table : tables) check_is_campus(table, "");
  CHECK(ids_of(read("from,to,p\n\"a, \"\"b\"\"\",007,1").network) == "a, \"b\"|007");
}

TEST_CASE("doubtful tables are refused or warned of") {
  const std::pair<const char*, const char*> refused[] = {
      {"from,to,p\na,b,0,5", "t:2: the row has 4 cells, but the header on line 1 has 3"},
      {"from;to;dist\na;b;1,234", "t:2: dist is '1,234', where the comma may mark"},
      {"from;to;dist\na;b;1,5\nb;c;1.234", "t:3: dist is '1.234' in a table with decimal commas"},
      {"from,to,p\n\"x\ny\",b,1\n\na,b,85", "t:5: p must be a number between 0 and 1"},
      {"from,to,p\na,\"b,1", "t:2: a cell opens with a double quote"},
      {"from,to,p\na,,1", "t:2: the row has no 'to' node"},
      {"from,to,p,P\na,b,1,1", "t:1: two columns are named p"},
      {"from to p\nNew York Boston 1", "t:2: the row has 4 cells"},
      {"a b 0.5", "t:1: not YAML, GML, GraphML or JSON, and as a table it has no header"},
      {"from,end\na,b", "t:1: the header must name the columns of both ends"},
      {"from,to,p\n", "the table has no links"}};
  for (const auto& [table, message] : refused) CHECK_THAT(refusal(table, "t"), has(message));
  const std::pair<const char*, const char*> warned[] = {
      {"from,to,p,chanels\na,b,1,2", "ignored columns: 'chanels'"},
      {"from,to,p\na,b,1\nb,a,1", "listed in both directions"},
      {"from,to,p\na,Delft,1\ndelft,b,1", "spelt almost alike"},
      {"from,to,p\na,b,1\n#1,b,1", "t:3: a row that begins with # is a comment"},
      {"1 2\n2 3", "this first row is a link too"}};
  for (const auto& [table, message] : warned)
    CHECK_THAT(read(table, "t", {.p = 1}).warnings, has(message));
}

TEST_CASE("a table of nodes gives q and coordinates") {
  const Scratch scratch;
  const auto with = [&](const char* table) {
    return ReadOptions{.source = "a", .target = "c", .nodes_table = scratch.write("n.csv", table)};
  };
  const std::string links = "from,to,p\na,b,\nb,c,1";
  const Read result = read(links, "", with("Node;Q;Lat;Lon\nb;70%;10,5;3\na;;10;3\nz;1;;"));
  CHECK(result.network.swap_gain(1) == 0.7);
  CHECK_THAT(result.network.links()[0].length_km.value_or(0), near(55.6, 1e-3));
  CHECK_THAT(result.warnings, has("not in the network: 'z'"));
  CHECK_THAT(refusal(links, "", with("id,q\nb,1\nb,0")), has("n.csv:3: repeated node 'b'"));
  CHECK_THAT(refusal(links, "", with("id,q\nb,2")), has("n.csv:2: q must be"));
  CHECK_THAT(refusal(links, "", with("b,0.5")), has("names its columns"));
}

std::string two_nodes(const std::string& first, const std::string& second,
                      const std::string& edge = "") {
  return fmt::format("graph [ node [ id 0 {} ] node [ id 1 {} ]\nedge [ source 0 target 1 {} ] ]",
                     first, second, edge);
}

TEST_CASE("lengths come from coordinates under any of their names") {
  // From (0, 60) over the pole to (180, 60) is a sixth of a great circle.
  const double expected = 2 * std::numbers::pi * 6371 / 6;
  for (const char* form : {"Longitude @ Latitude 60", "lat 60 lon @", "pos @ pos 60",
                           "pos \"(@, 60)\"", "position [ x @ y 60 ]"}) {
    const Read result = read(two_nodes(replaced(form, "@", "0"), replaced(form, "@", "180")));
    CHECK_THAT(result.network.links()[0].length_km.value_or(0), near(expected, 1e-5));
    CHECK_THAT(result.warnings, has("pass --length-scale"));
  }
  const std::string json =
      R"({"nodes": [{"id": 0, "pos": [0, 60]}, {"id": 1, "position": [180, 60]}],
                               "links": [{"source": 0, "target": 1}]})";
  CHECK_THAT(read(json).network.links()[0].length_km.value_or(0), near(expected, 1e-5));
  CHECK(read(two_nodes("lon 0 lat 0", "lon 9 lat 9", "dist 4")).network.links()[0].length_km == 4);
}

TEST_CASE("no length is guessed in silence") {
  const std::string unplaced = two_nodes("lon 5 lat 50", "");
  CHECK_THAT(refusal(unplaced, "f"), has("f:2: no p and no length") && has("'0' - '1'") &&
                                         has("--default-length") && has("--p"));
  CHECK_THAT(
      read(unplaced, "", {.length_scale = 0.5, .default_length_km = 100}).network.links()[0].p,
      near(0.09));
  CHECK_THAT(refusal(two_nodes("lon 5 lat 50", "lon 237 lat 38")), has("cannot be degrees"));
  CHECK_THAT(read(two_nodes("", "lon 37 lat 338", "dist 1")).warnings, has("cannot be degrees"));
  CHECK_THAT(read(two_nodes("pos \"0.1,0.9\"", "pos \"0.3,0.2\"")).warnings,
             has("as a drawing's do"));
}

TEST_CASE("nodes with repeated, empty or missing labels stay apart") {
  const std::string file = R"(graph [
    node [ id 0 label "Paris" ] node [ id 1 label "Paris" ] node [ id 2 label "" ] node [ id 3 ]
    node [ id 4 label "3" ] node [ id 5 label "Paris#1" ] node [ id 6 label "Lyon" ]
    edge [ source 0 target 6 p 1 ] ])";
  CHECK(ids_of(read(file).network) == "Paris#0|Paris#1+|2|#3|3|Paris#1|Lyon");
  CHECK_THAT(refusal(file, "", {.source = "Paris", .target = "Lyon"}),
             has("is ambiguous") && has("'Paris#0' (line 2), 'Paris#1+' (line 2)"));
  CHECK_THAT(refusal(file, "", {.source = "lion", .target = "0"}), has("did you mean 'Lyon'?"));
  CHECK(parse_network(file, {.source = "6", .target = "Paris#0"}).source() == 6);
  CHECK(parse_network(file, {.source = "3", .target = "#0", .q = 1}).source() == 4);
}

TEST_CASE("opposite arcs are one link") {
  const Read gml = read(R"(graph [ directed 1 node [ id 0 ] node [ id 1 ] node [ id 2 ]
    edge [ source 0 target 1 p 0.1 ] edge [ source 0 target 1 p 0.2 ]
    edge [ source 1 target 0 p 0.2 ] edge [ source 1 target 0 p 0.1 ] edge [ source 2 target 1 p 0.3 ] ])");
  REQUIRE(gml.network.links().size() == 3);
  CHECK(gml.network.links()[1].p == 0.2);
  CHECK_THAT(gml.warnings,
             has("is one link (2 pairs), and so is each single arc (1)") && !has("differ"));
  const Read json = read(R"({"directed": true, "edges": [{"source": "a", "target": "b", "p": 0.5},
                                                         {"source": "b", "target": "a", "p": 0.6}]})");
  CHECK(json.network.links() == std::vector{Link{.from = 0, .to = 1, .p = 0.5}});
  CHECK_THAT(json.warnings, has("differ in p"));
  const std::string xml = R"(<graphml><graph edgedefault="directed"><node id="a"/><node id="b"/>
    <edge source="a" target="b"/><edge source="b" target="a"/><edge source="b" target="a" directed="false"/>
    </graph></graphml>)";
  CHECK(read(xml, "", {.p = 1}).network.links().size() == 2);
}

TEST_CASE("node-link JSON may have tuples for ids, or positions for ends") {
  CHECK(ids_of(read(R"({"nodes": [{"id": [0, 0]}, {"id": [0, 1]}],
                        "links": [{"source": [0, 0], "target": [0, 1], "p": 1}]})")
                   .network) == "(0, 0)|(0, 1)");
  CHECK(read(R"({"nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}],
                 "links": [{"source": 2, "target": 0, "p": 1}]})")
            .network.links()[0]
            .from == 2);
  CHECK(parse_network(
            R"({"source": "a", "target": "b", "links": [{"from": "a", "to": "b", "p": 1}]})")
            .has_terminals());
  CHECK(parse_network("{source: a, target: b, links: [{from: a, to: b, p: 1}]}").has_terminals());
}

TEST_CASE("broken graph files name the line and the cause") {
  const std::pair<const char*, const char*> cases[] = {
      {"graph [\nnode [ id 0 ]\nnode [ id 0 ] ]", "f:3: repeated node id '0'"},
      {"graph [ node [ id 0 ]\nedge [ source 0 target 5 ] ]", "f:2: the edge ends at '5'"},
      {"graph [\nnode [ id 0 label \"a ] ]", "f:2: broken GML: this string has no closing quote"},
      {"graph [\nnode [ id 0", "f:2: broken GML: the file ends before"},
      {"graph [ node [ id 0 ] ]\n]", "f:2: broken GML: this ']' closes no block"},
      {"graph [\nnode [ id 0 q 0.5 q 0.6 ] ]", "f:2: q is given twice"},
      {"<graphml>\n<graph>\n</graphml>", "f:3: broken XML"},
      {"<graphml><graph>\n<node/></graph></graphml>", "f:2: <node> has no 'id'"},
      {"<graphml><graph>\n<hyperedge/></graph></graphml>", "f:2: a <hyperedge>"},
      {"<notes/>", "not GraphML"},
      {"{\"nodes\": [],\n\"edges\": [1,]}", "f:2: broken JSON"},
      {"{\"edges\": [\n{\"source\": 0, \"target\": 1, \"p\": NaN}]}", "f:2: p must be"}};
  for (const auto& [content, message] : cases) CHECK_THAT(refusal(content, "f"), has(message));
}

TEST_CASE("SeQUeNCe's connections are whole links, and its channels halves") {
  const std::string file = R"({
    "templates": {"lossy": {"EntanglementSwapping": {"swapping_success_prob": 0.64}}},
    "nodes": [{"name": "a", "type": "QuantumRouter", "template": "lossy"},
              {"name": "m", "type": "BSMNode"},
              {"name": "b", "type": "QuantumRouter"}, {"name": "c", "type": "QuantumRouter"}],
    "qconnections": [{"node1": "b", "node2": "c", "distance": 50000, "attenuation": 0.0002}],
    "qchannels": [{"source": "a", "destination": "m", "distance": 10000, "attenuation": 0.0005},
                  {"source": "b", "destination": "m", "distance": 30000, "attenuation": 0.0005}],
    "cchannels": [{"source": "a", "destination": "c", "delay": 1}]})";
  const Network network = read(file).network;
  CHECK(ids_of(network) == "a|b|c");
  CHECK(network.nodes()[0].q == 0.64);
  CHECK(network.nodes()[1].q == 1);
  REQUIRE(network.links().size() == 2);
  CHECK_THAT(network.links()[0].p, near(0.09));
  CHECK(network.links()[1].length_km == 40);
  CHECK_THAT(network.links()[1].p, near(0.009));
  const std::string uneven =
      replaced(file, "10000, \"attenuation\": 0.0005", "10000, \"attenuation\": 0.0015");
  CHECK_THAT(read(uneven).network.links()[1].p, near(0.0009));
  CHECK_THAT(read(file, "", {.attenuation_db_per_km = 0.25}).network.links()[1].p, near(0.09));
  CHECK_THAT(
      refusal(replaced(file, "\"b\", \"destination\": \"m\"", "\"b\", \"destination\": \"a\"")),
      has("line 4: BSMNode 'm' has qchannels from 1 node"));
}

TEST_CASE("a chain of 100,000 nodes is read in every format") {
  constexpr std::size_t count = 100'000;
  const auto lines = [](const std::string& pattern, std::size_t first) {
    std::string text;
    for (std::size_t i = first; i < count; ++i)
      text += fmt::format(fmt::runtime(pattern), i, i - 1);
    return text;
  };
  const std::string files[] = {
      "links:\n" + lines("- {{from: {}, to: {}}}\n", 1), "u,v\n" + lines("{},{}\n", 1),
      "graph [" + lines("node [ id {} ]\n", 0) + lines("edge [ source {} target {} ]\n", 1) + "]",
      "<graphml><graph>" + lines("<node id='{}'/>\n", 0) +
          lines("<edge source='{}' target='{}'/>\n", 1) + "</graph></graphml>",
      R"({"edges": [{"source": 0, "target": 1})" +
          lines(",\n{{\"source\": {}, \"target\": {}}}", 2) + "]}"};
  for (const std::string& file : files) {
    const Read result = read(file, "", {.source = "0", .target = "99999", .p = 1, .q = 1});
    CHECK(result.network.links().size() == count - 1);
    CHECK(result.warnings.empty());
  }
}

std::size_t occurrences(const std::string& text, const std::string& word) {
  std::size_t count = 0;
  for (auto at = text.find(word); at != std::string::npos; at = text.find(word, at + 1)) ++count;
  return count;
}

/// The links as pairs of ids, in an order that does not depend on the file's.
std::multiset<std::pair<std::string, std::string>> link_ends(const Network& network) {
  std::multiset<std::pair<std::string, std::string>> ends;
  for (const Link& link : network.links()) {
    ends.insert(std::minmax(network.nodes()[link.from].id, network.nodes()[link.to].id));
  }
  return ends;
}

TEST_CASE("published topologies load with the nodes and links that they hold") {
  SKIP_UNLESS(has_data(), "no reference data");
  std::size_t twins = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(data_file("topologies"))) {
    std::filesystem::path path = entry.path();
    if (!path.has_extension()) continue;
    CAPTURE(path);
    const std::string text = read_file(path);
    const Network network = read(text, path, {.p = 0.5, .q = 0.9}).network;
    CHECK(read(network_yaml(network)).network == network);
    if (path.extension() == ".gml") {
      const std::size_t loops = path.stem() == "Interoute" ? 2 : 0;
      CHECK(network.nodes().size() == occurrences(text, " node ["));
      CHECK(network.links().size() + loops == occurrences(text, " edge ["));
    } else if (std::filesystem::exists(path.replace_extension(".gml"))) {
      CHECK(link_ends(network) == link_ends(read(read_file(path), path, {.p = 0.5}).network));
      ++twins;
    }
  }
  CHECK(twins > 0);
}

}  // namespace
}  // namespace entcap::test
