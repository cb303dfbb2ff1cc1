#include <cmath>
#include <limits>
#include <pugixml.hpp>
#include <set>

#include "entcap/chart.hpp"
#include "entcap/network_file.hpp"
#include "entcap/pictures.hpp"
#include "pictures/canvas.hpp"
#include "pictures/label_placer.hpp"
#include "pictures/layout.hpp"
#include "pictures/markup.hpp"
#include "pictures/ruler.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace entcap::test {
namespace {

using namespace pictures;

const std::vector<std::string> awkward_ids = {"<b>x</b>", "=1+1",  "a,\"b\"", "Zürich",
                                              "&lt;",     "\\N\\", "]]>",     "東京"};

Network chain_of(const std::vector<std::string>& ids) {
  Network network;
  network.set_name("</title>\"");
  for (const std::string& id : ids) network.add_node(id);
  for (std::size_t i = 1; i < ids.size(); ++i) network.add_link({.from = i - 1, .to = i});
  network.set_terminals(0, ids.size() - 1);
  return network;
}

Network grid_6x6() {
  return parse_network("grid: {rows: 6, cols: 6}", {.p = 0.5, .q = 0.5});
}

/// What an XML parser finds in the picture's text elements.
std::set<std::string> texts_of(const std::string& svg) {
  pugi::xml_document document;
  REQUIRE(document.load_string(svg.c_str()));
  std::set<std::string> texts;
  for (const auto& found : document.select_nodes("//text")) texts.insert(found.node().text().get());
  return texts;
}

std::vector<std::string> labels_of(const Ruler& ruler) {
  std::vector<std::string> labels;
  for (const Tick& tick : ruler.ticks()) {
    if (!tick.label.empty()) labels.push_back(tick.label + tick.exponent);
  }
  return labels;
}

TEST_CASE("ids stay text in SVG") {
  const Network network = chain_of(awkward_ids);
  const auto texts = texts_of(network_svg(network, lay_out(network)));
  for (const std::string& id : awkward_ids) CHECK(texts.contains(id));
}

TEST_CASE("ids stay text when Graphviz reads the DOT file") {
  SKIP_UNLESS(is_installed("dot"), "Graphviz is not installed");
  const Outcome drawn = run({"dot", "-Tsvg"}, network_dot(chain_of(awkward_ids)));
  REQUIRE(drawn.exit_code == 0);
  const auto texts = texts_of(drawn.out);
  for (const std::string& id : awkward_ids) CHECK(texts.contains(id));
}

TEST_CASE("convert draws a network that has no terminals and no q") {
  const Scratch scratch;
  const std::string input = scratch.write("bare.yaml", "links: [{from: a, to: b, p: 0.5}]");
  REQUIRE(run_entcap({"convert", input, "-o", scratch.path("a.svg")}).exit_code == 0);
  CHECK(texts_of(read_file(scratch.path("a.svg"))).contains("b"));
  REQUIRE(run_entcap({"convert", input, "-o", scratch.path("a.dot")}).exit_code == 0);
  CHECK_THAT(read_file(scratch.path("a.dot")), has("n0 -- n1"));
}

TEST_CASE("bytes that XML forbids are replaced") {
  CHECK(escape_markup("a\x01\xff\xc3") == "a\uFFFD\uFFFD\uFFFD");
  CHECK(escape_markup("\xed\xa0\x80") == "\uFFFD\uFFFD\uFFFD");
  CHECK(shortened("Zürich", 3) == "Zü…");
}

TEST_CASE("coordinates put north up and east right, and nodes without them amid their neighbours") {
  Network network;
  network.add_node(Node{.id = "south-west", .lon = 4, .lat = 50});
  network.add_node("unknown");
  network.add_node(Node{.id = "north-east", .lon = 6, .lat = 53});
  network.add_link({.from = 0, .to = 1});
  network.add_link({.from = 1, .to = 2});
  const auto positions = lay_out(network);
  CHECK(positions[0].real() < positions[2].real());
  CHECK(positions[0].imag() > positions[2].imag());
  CHECK(std::abs(positions[1] - (positions[0] + positions[2]) / 2.0) < 1e-9);
}

TEST_CASE("the built-in layout unfolds a grid") {
  const Network grid = grid_6x6();
  const auto positions = stress_layout(grid);
  for (const Link& link : grid.links()) {
    CHECK_THAT(std::abs(positions[link.from] - positions[link.to]), near(1.2, 0.25));
  }
  CHECK(std::abs(positions[grid.source()] - positions[grid.target()]) > 7);
}

TEST_CASE("a slow Graphviz gives way to the built-in layout, with a warning") {
  SKIP_UNLESS(is_installed("neato"), "Graphviz is not installed");
  std::string warning;
  const auto warn = [&](const std::string& text) { warning = text; };
  lay_out(parse_network("waxman: {nodes: 20}", {.q = 0.5}), warn, 600);
  CHECK(warning.empty());
  const Layout layout =
      lay_out(parse_network("waxman: {nodes: 225, beta: 0.1}", {.q = 0.5}), warn, 0);
  CHECK_THAT(warning, has("did not finish"));
  CHECK(layout.size() == 225);
}

TEST_CASE("nodes on one spot are moved apart") {
  const auto positions = to_pixels(std::vector<Position>(12, Position(3, 4)));
  for (std::size_t a = 0; a < positions.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) CHECK(std::abs(positions[a] - positions[b]) > 25);
  }
}

TEST_CASE("a label avoids lines and never covers another") {
  LabelPlacer placer;
  const Box first{{0, 0}, 40, 10};
  const Box second{{100, 0}, 40, 10};
  placer.add_ink({5, 0}, 1);
  CHECK(placer.place({first, second}).value_or(first).centre == second.centre);
  CHECK(placer.place({second, first}).value_or(second).centre == first.centre);
  CHECK_FALSE(placer.place({first, second, {{120, 5}, 40, 10}}));
}

TEST_CASE("a routing and the empty links are marked") {
  const Network network = read_network(source_file("configs/networks/five-node.yaml"));
  const Marks marks{{0, 0, 2, 1, 0, 0, 2},
                    make_routing({make_path(network, {3}), make_path(network, {2, 6}, 2)})};
  const std::string svg = network_svg(network, lay_out(network), marks);
  CHECK(texts_of(svg).contains("2 paths of gain 0.64"));
  pugi::xml_document document;
  REQUIRE(document.load_string(svg.c_str()));
  // Each count includes the legend's sample.
  CHECK(document.select_nodes("//path[@stroke='#d55e00']").size() == 3);
  CHECK(document.select_nodes("//path[@stroke-dasharray]").size() == 5);
}

TEST_CASE("axes get round ticks") {
  using Labels = std::vector<std::string>;
  CHECK(labels_of(Ruler({}, {0.1, 0.5})).size() == 9);
  CHECK(labels_of(Ruler({.from_zero = true}, {0.3, 0.9})) ==
        Labels{"0", "0.2", "0.4", "0.6", "0.8", "1"});
  CHECK(labels_of(Ruler({}, {1, 2, 3})) == Labels{"1", "2", "3"});
  const Ruler wide({.scale = Scale::automatic}, {0, 1e-7, 1e-4});
  CHECK(labels_of(wide) == Labels{"10−7", "10−6", "10−5", "10−4"});
  CHECK_THAT(wide.share(std::pow(10, -5.5)), near(0.5));
  CHECK_FALSE(wide.admits(0));
}

TEST_CASE("a chart is well-formed whatever its values") {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  for (const Scale scale : {Scale::linear, Scale::log}) {
    for (const double value : {0.0, 1.0, -3.0, 5e-324, 1e300, infinity, std::nan("")}) {
      const Chart chart{
          .x = {.label = "a < b", .scale = scale},
          .y = {.label = "y", .scale = scale},
          .series = {{"<i>", {{value, value, Span{0, value}}, {1, {}, {}, Span{value, 2}}}}, {}}};
      const std::string svg = chart_svg(chart);
      CHECK(texts_of(svg).contains("a < b"));
      if (value == 1) CHECK(texts_of(svg).contains("<i>"));
      CHECK_THAT(svg, !has("nan") && !has("inf"));
    }
  }
  CHECK_FALSE(texts_of(chart_svg({})).empty());
}

}  // namespace
}  // namespace entcap::test
