// Networks and reference values for the tests of capacity().
#pragma once

#include <string>
#include <vector>

#include "entcap/capacity.hpp"
#include "entcap/network.hpp"

namespace entcap::test {

/// A network of configs/networks, such as "nsfnet".
Network paper_network(const std::string& name);
/// Between opposite corners.
Network grid(int rows, int columns, double p, double q, int channels = 1);
/// From a word such as "chain:5".
Network generated(const std::string& word, double p, double q, int channels = 1);
/// From text such as "s-a a-t:3", where ":3" gives the channels. Every p and q is different.
Network sketch(const std::string& links);

/// Box splitting with no reduction and no memo, on the path solver.
double capacity_by_boxes(const Network& network);

struct Expected {
  std::string file;
  int links = 0;
  double capacity = 0;
  /// 0 for an exact value.
  double std_error = 0;
};

/// The rows with a capacity, of expected.csv in a folder of the reference data.
std::vector<Expected> expected_in(const std::string& folder);

}  // namespace entcap::test
