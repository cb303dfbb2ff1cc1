// What a reviewer would look for in a figure, measured in its SVG.
#include <map>
#include <pugixml.hpp>
#include <sstream>

#include "entcap/chart.hpp"
#include "entcap/network_source.hpp"
#include "entcap/route.hpp"
#include "entcap/upgrades_picture.hpp"
#include "pictures/curve.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace entcap::test {
namespace {

using namespace pictures;

class Svg {
 public:
  explicit Svg(const std::string& text) { REQUIRE(document_.load_string(text.c_str())); }

  pugi::xpath_node_set all(const std::string& xpath) const {
    return document_.select_nodes(xpath.c_str());
  }
  std::size_t count(const std::string& xpath) const { return all(xpath).size(); }

  /// The centre of each node, by its id.
  std::map<std::string, Position> nodes() const {
    std::map<std::string, Position> found;
    for (const auto& item : all("//g[title and (circle or rect)]")) {
      const std::string title = item.node().child("title").text().get();
      const pugi::xml_node shape = item.node().last_child();
      found[title.substr(0, title.find_first_of(": "))] =
          !shape.attribute("cx").empty()
              ? Position(shape.attribute("cx").as_double(), shape.attribute("cy").as_double())
              : Position(shape.attribute("x").as_double() + 7,
                         shape.attribute("y").as_double() + 7);
    }
    return found;
  }

 private:
  pugi::xml_document document_;
};

/// Points along a path of M, L and Q steps.
std::vector<Position> points_on(std::string path) {
  const bool curved = path.find('Q') != std::string::npos;
  std::ranges::replace_if(
      path, [](char letter) { return letter > '9'; }, ' ');
  std::istringstream numbers(path);
  std::vector<Position> corners;
  for (double x = 0, y = 0; numbers >> x >> y;) corners.emplace_back(x, y);
  std::vector<Position> points;
  for (std::size_t i = 0; i + 1 < (curved ? 2 : corners.size()); ++i) {
    for (int step = 0; step <= 200; ++step) {
      const double t = step / 200.0;
      points.push_back(curved ? (1 - t) * (1 - t) * corners[0] + 2 * t * (1 - t) * corners[1] +
                                    t * t * corners[2]
                              : corners[i] + t * (corners[i + 1] - corners[i]));
    }
  }
  return points;
}

std::string route_picture(const Network& network, bool crop = false) {
  return network_svg(network, lay_out(network),
                     {.routing = route(network, network.full_snapshot()), .crop = crop});
}

TEST_CASE("no link passes through a node, and a label is nearest to its own or has a leader") {
  for (const char* word : {"waxman:25,seed=1", "waxman:45,seed=2", "waxman:70,seed=3,beta=0.3"}) {
    const Svg svg(route_picture(load_network(word, {.q = 0.9})));
    const std::map<std::string, Position> nodes = svg.nodes();
    double nearest = 1e9;
    for (const auto& link : svg.all("//path[title]")) {
      const std::vector<Position> points = points_on(link.node().attribute("d").value());
      for (const auto& [id, at] : nodes) {
        if (std::abs(at - points.front()) < 1 || std::abs(at - points.back()) < 1) continue;
        for (const Position& point : points) nearest = std::min(nearest, std::abs(point - at));
      }
    }
    CHECK(nearest > 10);

    std::size_t strays = 0;
    for (const auto& label : svg.all("//g[@aria-hidden]/text")) {
      const Position at(label.node().attribute("x").as_double(),
                        label.node().attribute("y").as_double() - 4.62);
      const auto distance = [&](const auto& node) { return std::abs(node.second - at); };
      strays +=
          std::ranges::min_element(nodes, {}, distance)->first == label.node().text().get() ? 0 : 1;
    }
    CHECK(strays <= svg.count("//path[@class='leader']"));
    CHECK(svg.count("//g[@aria-hidden]/text") == nodes.size());
  }
}

TEST_CASE("a link that no bend can clear goes round each node") {
  NodeIndex wall;
  for (int row = -9; row <= 9; ++row) wall.add(row + 9, {50, 20.0 * row + 1});
  Curve curve{{0, 0}, {100, 0}};
  curve.avoid(wall, 10);
  REQUIRE_FALSE(curve.detour.empty());
  for (const Position& point : points_on(curve.path(0)))
    REQUIRE(std::abs(point - Position(50, 1)) > 8);
}

TEST_CASE("a large grid is straight, names only its users, and can be cropped") {
  const Network grid = load_network("grid:20x30,distance=6", {.p = 0.6, .q = 0.9});
  const Svg whole(route_picture(grid));
  const std::map<std::string, Position> nodes = whole.nodes();
  CHECK(nodes.at("r3c0").imag() == nodes.at("r3c29").imag());
  CHECK(nodes.at("r3c0").real() < nodes.at("r3c29").real());
  CHECK(nodes.at("r0c5").real() == nodes.at("r19c5").real());
  CHECK(whole.count("//g[@aria-hidden]/text") == 2);
  const Svg cropped(route_picture(grid, true));
  CHECK(cropped.nodes().size() <= 64);
  CHECK(cropped.count("//path[@pointer-events]") == whole.count("//path[@pointer-events]"));
}

TEST_CASE("the link and the repeater that are worth most get the darkest shades") {
  const Question surfnet{load_network(source_file("configs/networks/surfnet.yaml"))};
  const Upgrades worth = upgrades_of(surfnet);
  const Svg svg(upgrades_svg(surfnet, worth, lay_out(surfnet.network)));
  const auto darkest = [&](const std::string& xpath, const char* colour) {
    const auto green = [&](const pugi::xpath_node& item) {
      return std::string(item.node().attribute(colour).value()).substr(3, 2);
    };
    return std::ranges::min(svg.all(xpath), {}, green).node();
  };
  CHECK_THAT(darkest("//path[title]", "stroke").child("title").text().get(),
             has("link " + std::to_string(worth.links.front().link) + ","));
  CHECK_THAT(darkest("//circle", "fill").parent().child("title").text().get(),
             has(surfnet.network.nodes()[worth.repeaters.front().node].id));
}

TEST_CASE("a picture of the slopes in noise is labelled with the noise") {
  const Scratch scratch;
  const auto drawn = [&](const char* shade) {
    REQUIRE(run_entcap({"upgrades", "grid:2x2", "--p", "0.61", "--q", "0.87", "--fidelity",
                        "0.9995", "--swap-quality", "0.98", "--measure", "bb84", "--shade", shade,
                        "--svg", scratch.path("u.svg")})
                .exit_code == 0);
    return read_file(scratch.path("u.svg"));
  };
  CHECK_THAT(drawn("fidelity"), has(">0.9995<") && has(">r0c1 (0.98)<") && !has(">0.61<"));
  CHECK_THAT(drawn("p"), has(">0.61<") && has(">r0c1 (0.87)<") && !has(">0.9995<"));
}

TEST_CASE("no error bar stands without its point, and no legend entry without its line") {
  const Chart chart{.y = {.scale = Scale::log},
                    .series = {{"drawn", {{1, 0.1}, {2, 10}}}, {"zeros", {{1, 0, {}, Span{0, 5}}}}},
                    .error_bar_name = "interval"};
  const Svg svg(chart_svg(chart));
  CHECK(svg.count("//text[.='drawn']") == 1);
  CHECK(svg.count("//text[.='zeros' or .='interval']") == 0);
  CHECK(svg.count("//path[@stroke='#d55e00']") == 0);
}

TEST_CASE("a heat map puts each cluster's names together") {
  HeatMap map{.names = {"a1", "b1", "a2", "<c>", "b2", "a3"}};
  for (const std::string& row : map.names) {
    map.values.emplace_back();
    for (const std::string& column : map.names)
      map.values.back().emplace_back(row[0] == column[0] ? 1 : 0.1);
  }
  const Svg svg(heat_map_svg(map));
  std::string order;
  for (const auto& name : svg.all("//g[@text-anchor]/text[not(@transform)]"))
    order += *name.node().text().get();
  CHECK_THAT(order, has("aaa") && has("bb") && has("<"));
  map.values.pop_back();
  CHECK_THROWS_WITH(heat_map_svg(map), has("a row for each name"));
}

TEST_CASE("a PDF is written, and a missing converter is named before any work") {
  SKIP_UNLESS(is_installed("rsvg-convert"), "librsvg is not installed");
  const Scratch scratch;
  const std::vector<std::string> words{"upgrades", "grid:2x3", "--p",   "0.5",
                                       "--q",      "1",        "--pdf", scratch.path("u.pdf")};
  std::vector<std::string> bare{"env", "PATH=", program()};
  bare.insert(bare.end(), words.begin(), words.end());
  const Outcome refused = run(bare);
  CHECK_THAT(refused.err, has("librsvg2-bin"));
  CHECK(refused.out.empty());
  REQUIRE(run_entcap(words).exit_code == 0);
  CHECK(read_file(scratch.path("u.pdf")).starts_with("%PDF"));
}

}  // namespace
}  // namespace entcap::test
