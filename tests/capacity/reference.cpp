#include "tests/capacity/reference.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <sstream>

#include "entcap/network_file.hpp"
#include "network/generators.hpp"
#include "network/pair_counts.hpp"
#include "tests/support/files.hpp"

namespace entcap::test {
namespace {

double chance_between(const Link& link, int from, int to) {
  const CountDistribution count = PairCount(link, Block()).distribution();
  double sum = 0;
  for (int k = from; k <= to; ++k) sum += count.chance(k);
  return sum;
}

double box_sum(const Network& network, Snapshot low, const Snapshot& high) {
  const Routing best = route(network, high);
  if (best.paths.empty()) return 0;
  Snapshot used(low.size());
  for (const Path& path : best.paths) {
    for (const std::size_t link : path.links) used[link] += path.count;
  }
  double sum = 0;
  double chance = 1;
  for (std::size_t i = 0; i < low.size(); ++i) {
    if (used[i] > low[i]) {
      Snapshot lesser = high;
      lesser[i] = used[i] - 1;
      sum += box_sum(network, low, lesser);
      low[i] = used[i];
    }
    chance *= chance_between(network.links()[i], low[i], high[i]);
  }
  return sum + chance * best.capacity;
}

std::vector<std::string> cells_of(const std::string& line) {
  std::vector<std::string> cells;
  std::istringstream stream(line);
  for (std::string cell; std::getline(stream, cell, ',');) cells.push_back(cell);
  return cells;
}

}  // namespace

Network paper_network(const std::string& name) {
  return read_network(source_file("configs/networks/" + name + ".yaml"));
}

Network grid(int rows, int columns, double p, double q, int channels) {
  return generated("grid:" + std::to_string(rows) + "x" + std::to_string(columns), p, q, channels);
}

Network generated(const std::string& word, double p, double q, int channels) {
  return build_network(describe_generator_word(word).value_or(Description{}),
                       {.p = p, .q = q, .channels = channels});
}

Network sketch(const std::string& links) {
  Network network;
  double turn = 0;
  const auto next_value = [&] { return 0.3 + 0.65 * std::fmod(turn += 0.618034, 1.0); };
  const auto node = [&](char letter) {
    const std::optional<std::size_t> known = network.find_node({letter});
    return known ? *known : network.add_node({letter}, next_value());
  };
  const std::size_t source = node('s');
  network.set_terminals(source, node('t'));
  std::istringstream words(links);
  for (std::string word; words >> word;) {
    network.add_link({node(word[0]), node(word[2]), next_value(),
                      word.size() > 4 ? std::stoi(word.substr(4)) : 1});
  }
  return network;
}

double capacity_by_boxes(const Network& network) {
  return box_sum(network, Snapshot(network.links().size()), network.full_snapshot());
}

std::vector<Expected> expected_in(const std::string& folder) {
  std::ifstream table(data_file(folder + "/expected.csv"));
  std::string line;
  std::getline(table, line);
  const std::vector<std::string> header = cells_of(line);
  std::vector<Expected> rows;
  while (std::getline(table, line)) {
    const std::vector<std::string> cells = cells_of(line);
    const auto cell = [&](const char* name) {
      const std::size_t at = std::find(header.begin(), header.end(), name) - header.begin();
      return at < cells.size() ? cells[at] : "";
    };
    if (cell("capacity").empty()) continue;
    rows.push_back({data_file(folder + "/" + cell("name") + ".yaml"), std::stoi(cell("links")),
                    std::stod(cell("capacity")), std::stod("0" + cell("std_error"))});
  }
  return rows;
}

}  // namespace entcap::test
