// Prints the capacity of the network in a file.
#include <entcap/capacity.hpp>
#include <entcap/network_file.hpp>
#include <iomanip>
#include <iostream>

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  const entcap::CapacityResult result = entcap::capacity(entcap::read_network(argv[1]));
  std::cout << std::setprecision(12) << result.capacity.value_or(-1) << '\n';
}
