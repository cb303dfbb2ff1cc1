#include <fmt/format.h>

#include <sstream>

#include "entcap/error.hpp"
#include "pictures/filter.hpp"
#include "pictures/layout.hpp"

namespace entcap::pictures {
namespace {

std::vector<Position> read_positions(const std::string& output, std::size_t count) {
  std::vector<Position> positions;
  std::istringstream lines(output);
  for (std::string line; std::getline(lines, line);) {
    std::istringstream fields(line);
    fields.imbue(std::locale::classic());
    std::string kind;
    std::size_t node = 0;
    double x = 0;
    double y = 0;
    if (fields >> kind >> node >> x >> y && kind == "node" && node == positions.size()) {
      positions.emplace_back(x, -y);
    }
  }
  if (positions.size() != count) throw Error("Graphviz gave no layout");
  return positions;
}

}  // namespace

Layout graphviz_layout(const Network& network, double seconds) {
  // Graphviz sees numbers only, never a user's text. Starting from a spectral layout keeps a
  // lattice from folding.
  std::string graph = "strict graph {\nstart=self; pack=true; node [shape=point];\n";
  for (std::size_t node = 0; node < network.nodes().size(); ++node) {
    graph += fmt::format("{};\n", node);
  }
  for (const Link& link : network.links()) graph += fmt::format("{} -- {};\n", link.from, link.to);
  const std::size_t count = network.nodes().size();
  return read_positions(
      run_filter("Graphviz", {count <= 1000 ? "neato" : "sfdp", "-Tplain"}, graph + "}\n", seconds),
      count);
}

}  // namespace entcap::pictures
