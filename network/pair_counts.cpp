#include "network/pair_counts.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <map>
#include <numeric>

namespace entcap {

double PairCount::chance_up() const {
  return channels == 1 ? p : 0 - std::expm1(channels * std::log1p(-p));
}

double PairCount::table_size() const {
  // A double underflows 39 standard deviations from the mean, and later where that is small.
  return std::min(channels + 1.0, 78 * std::sqrt(mean() * (1 - p)) + 150);
}

CountDistribution PairCount::distribution() const {
  const int n = channels;
  CountDistribution result;
  if (n == 1) {
    result.chances = {1 - p, p};
  } else {
    // Ratios outward from the mode never overflow. They end where a double would underflow.
    constexpr long double negligible = 1e-325L;
    const long double up = p;
    const int mode = std::min(n, static_cast<int>((n + 1) * up));
    std::deque<long double> weights{1};
    int& least = result.least = mode;
    for (int k = mode; k < n && weights.back() > negligible; ++k) {
      weights.push_back(weights.back() * (n - k) * up / ((k + 1) * (1 - up)));
    }
    for (; least > 0 && weights.front() > negligible; --least) {
      weights.push_front(weights.front() * least * (1 - up) / ((n - least + 1) * up));
    }
    const long double total = std::accumulate(weights.begin(), weights.end(), 0.0L);
    for (const long double weight : weights) {
      result.chances.push_back(static_cast<double>(weight / total));
    }
  }
  std::vector<double>& chances = result.chances;
  while (chances.back() == 0) chances.pop_back();
  const auto first = std::find_if(chances.begin(), chances.end(), [](double x) { return x > 0; });
  result.least += static_cast<int>(first - chances.begin());
  chances.erase(chances.begin(), first);
  return result;
}

PairCounts::PairCounts(const Network& network) {
  std::map<PairCount, std::size_t> known;
  for (const Link& link : network.links()) {
    const auto [place, added] = known.try_emplace({link.channels, link.p}, kinds_.size());
    if (added) kinds_.push_back(place->first);
    kind_of_.push_back(place->second);
  }
}

double PairCounts::table_size() const {
  double entries = 0;
  for (const std::size_t kind : kind_of_) entries += kinds_[kind].table_size();
  return entries;
}

}  // namespace entcap
