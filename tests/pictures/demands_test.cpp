// Pictures of several demands, and of blocks of slots.
#include <pugixml.hpp>

#include "entcap/network_file.hpp"
#include "entcap/pictures.hpp"
#include "entcap/route.hpp"
#include "pictures/markup.hpp"
#include "tests/support/catch.hpp"

namespace entcap::test {
namespace {

using namespace pictures;

const std::string shared_link = R"(
demands: [{source: "<a>", target: c}, {source: b, target: c}]
defaults: {q: 0.5, p: 0.5}
links: [{from: "<a>", to: m, channels: 2}, {from: b, to: m}, {from: m, to: c, channels: 3}]
)";
const Layout four_places{{0, 0}, {1, 1}, {0, 2}, {2, 1}};

std::size_t count_in(const std::string& svg, const std::string& xpath) {
  pugi::xml_document document;
  REQUIRE(document.load_string(svg.c_str()));
  return document.select_nodes(xpath.c_str()).size();
}

std::string stripes(std::size_t colour) {
  return "//path[@pointer-events and @stroke='" + std::string(palette[colour]) + "']";
}

TEST_CASE("each demand has a colour and a line in the legend, and all users are marked") {
  const Network network = parse_network(shared_link);
  // The first demand's path is worth less, so it is not the routing's first.
  Question question{network};
  question.network.clear_demands();
  for (Demand demand : network.demands()) {
    demand.weight = question.network.demands().empty() ? 1 : 4;
    question.network.add_demand(demand);
  }
  const std::string svg =
      routing_svg(question, four_places, {.routing = routing_of(question, {2, 1, 3})});
  CHECK(count_in(svg, "//text[.='[0] <a> – c: 2 paths worth 1']") == 1);
  CHECK(count_in(svg, "//text[.='[1] b – c: path worth 2']") == 1);
  CHECK(count_in(svg, "//g[title]/rect") == 3);
  CHECK(count_in(svg, "//g[title='c: q 0.5 [0, 1]']") == 1);
  const std::string second_only =
      routing_svg(question, four_places, {.routing = routing_of(question, {0, 1, 3})});
  CHECK(count_in(second_only, stripes(0)) == 0);
  CHECK(count_in(second_only, stripes(1)) == 2);
  CHECK_THAT(network_dot(network), has("label=\"b\", shape=box") && has("demands=\"0,1\""));
}

TEST_CASE("a block's routing is drawn on the links of the file") {
  const Question question{
      parse_network(shared_link), {.measure = Measure::bb84}, {.slots = 2, .coherence = 50}};
  const Snapshot snapshot{0, 1, 0, 0, 1, 0};
  const std::string svg =
      routing_svg(question, four_places, {snapshot, routing_of(question, snapshot)});
  CHECK(count_in(svg, "//path[title]") == 3);
  CHECK(count_in(svg, "//path[@stroke-dasharray and starts-with(title, 'link 1,')]") == 1);
  CHECK(count_in(svg, "//path[@stroke-dasharray and title]") == 1);
  CHECK(count_in(svg, stripes(0)) == 2);
}

}  // namespace
}  // namespace entcap::test
