#include "solvers/packing/mean_guide.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace entcap::packing {

MeanGuide::MeanGuide(PathGraph graph, std::vector<double> means, Budget& budget) {
  // Only links with pairs are priced, and the bound must hold whichever have some.
  constexpr double least_mean = 0.01;
  // The paths take their amounts in so many turns, so that all share a link that is short of pairs.
  constexpr int turns = 8;
  for (double& mean : means) mean = std::max(mean, least_mean);
  packer_.assign(std::move(graph));
  packer_.relaxed_bound(means, budget);
  const Simplex& lp = packer_.relaxation();
  const double unit = means.front() / lp.limits().front();
  for (int turn = 1; turn <= turns; ++turn) {
    for (std::size_t place = 0; place < lp.basis().size(); ++place) {
      const double amount = std::clamp<double>(unit * lp.amounts()[place], 0, max_channels);
      const auto after = [&](int taken) {
        return static_cast<int>(std::lround(amount * taken / turns));
      };
      if (after(turn) > after(turn - 1))
        offers_.push_back({lp.basis()[place], after(turn) - after(turn - 1)});
    }
  }
  // What is left goes first to the paths that get most for their prices.
  std::vector<std::pair<double, int>> by_price;
  for (int column = 0; column < std::ssize(lp.columns()); ++column) {
    double price = 0;
    for (const int link : lp.rows_of(column)) price += packer_.prices()[link];
    by_price.emplace_back(price / lp.columns()[column].value, column);
  }
  std::ranges::sort(by_price);
  for (const auto& [price, column] : by_price) offers_.push_back({column, max_channels});
}

Range MeanGuide::range(std::span<const int> pairs, Budget& budget) {
  const Simplex& lp = packer_.relaxation();
  left_.assign(pairs.begin(), pairs.end());
  double lower = 0;
  for (auto [column, count] : offers_) {
    for (const int link : lp.rows_of(column)) count = std::min(count, left_[link]);
    if (count == 0) continue;
    for (const int link : lp.rows_of(column)) left_[link] -= count;
    lower += count * lp.columns()[column].value;
  }
  budget.spend(offers_.size());
  packer_.route_greedily(left_, budget);
  const double upper = std::inner_product(pairs.begin(), pairs.end(), packer_.prices().begin(),
                                          packer_.most_profit() * packer_.most_paths(pairs));
  return checked_range(lower + packer_.best().value(), upper);
}

}  // namespace entcap::packing
