// A range for a snapshot's value without a linear program of its own.
//
// With many channels, a snapshot is near the mean counts, whose relaxation is solved once. Its
// prices y leave no path a profit, so y · pairs bounds every snapshot. Its paths, as far as they
// fit, and then the most valuable ones that are left, are a routing. Each end is typically 4% from
// the optimum, and the two take a hundredth of the time that it does.
#pragma once

#include <span>
#include <vector>

#include "solvers/packing/packer.hpp"

namespace entcap::packing {

class MeanGuide {
 public:
  /// Any `means` give ranges that hold. So does any budget, but one that ends gives wide ones.
  MeanGuide(PathGraph graph, std::vector<double> means, Budget& budget);

  Range range(std::span<const int> pairs, Budget& budget);

 private:
  /// Up to `count` more uses of a path of the relaxation.
  struct Offer {
    int column;
    int count;
  };

  Packer packer_;
  std::vector<Offer> offers_;
  std::vector<int> left_;
};

}  // namespace entcap::packing
