#include "network/pair_counts.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <map>
#include <numeric>

namespace entcap {

namespace {

CountDistribution without_zeros(CountDistribution table) {
  std::vector<double>& chances = table.chances;
  while (chances.back() == 0) chances.pop_back();
  const auto first = std::find_if(chances.begin(), chances.end(), [](double x) { return x > 0; });
  table.least += static_cast<int>(first - chances.begin());
  chances.erase(chances.begin(), first);
  return table;
}

CountDistribution sum_of(const CountDistribution& a, const CountDistribution& b) {
  CountDistribution sum{a.least + b.least,
                        std::vector<double>(a.chances.size() + b.chances.size() - 1)};
  for (std::size_t j = 0; j < b.chances.size(); ++j) {
    for (std::size_t i = 0; i < a.chances.size(); ++i)
      sum.chances[i + j] += a.chances[i] * b.chances[j];
  }
  return without_zeros(std::move(sum));
}

}  // namespace

double PairCount::mean() const {
  if (slots == 1) return channels * p;
  return of_age(0).mean() * std::expm1(-slots / lifetime) / std::expm1(-1 / lifetime);
}

double PairCount::chance_up() const {
  if (channels == 1) return p;
  double log_of_none = 0;
  for (int age = 0; age < slots; ++age)
    log_of_none += of_age(age).channels * std::log1p(-of_age(age).p);
  return 0 - std::expm1(log_of_none);
}

double PairCount::table_size() const {
  // A double underflows 39 standard deviations from the mean, and later where that is small.
  const double entries =
      std::min(channels + 1.0, 78 * std::sqrt(mean() * (slots == 1 ? 1 - p : 1)) + 150);
  constexpr double products_for_an_entry = 40;
  return slots == 1
             ? entries
             : entries * std::max(1.0, slots * of_age(0).table_size() / products_for_an_entry);
}

CountDistribution PairCount::distribution() const {
  if (slots > 1) {
    CountDistribution sum = of_age(0).distribution();
    for (int age = 1; age < slots; ++age) sum = sum_of(sum, of_age(age).distribution());
    return sum;
  }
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
  return without_zeros(std::move(result));
}

PairCounts::PairCounts(const Question& question)
    : PairCounts(ages_of(question) > 1 ? PairCounts(in_one_slot(question).network)
                                       : PairCounts(question.network, question.block)) {}

PairCounts::PairCounts(const Network& network, const Block& block) {
  const double lifetime = block.slots > 1 ? block.lifetime.value_or(HUGE_VAL) : HUGE_VAL;
  const int slots = std::isfinite(lifetime) ? block.slots : 1;
  std::map<PairCount, std::size_t> known;
  for (const Link& link : network.links()) {
    const auto [place, added] =
        known.try_emplace({link.channels * block.slots, link.p, slots, lifetime}, kinds_.size());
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
