#include "network/pair_counts.hpp"

#include <algorithm>
#include <bit>
#include <boost/random/binomial_distribution.hpp>
#include <cmath>
#include <deque>
#include <map>
#include <numeric>
#include "entcap/error.hpp"
#include "network/kept_counts.hpp"
#include "network/link_model.hpp"
#include "support/random.hpp"

namespace entcap {

namespace {

CountDistribution sum_of(const CountDistribution& a, const CountDistribution& b) {
  CountDistribution sum{a.least + b.least,
                        std::vector<double>(a.chances.size() + b.chances.size() - 1)};
  for (std::size_t j = 0; j < b.chances.size(); ++j) {
    for (std::size_t i = 0; i < a.chances.size(); ++i)
      sum.chances[i + j] += a.chances[i] * b.chances[j];
  }
  return sum.without_zeros();
}

bool needs_table(const Link& link, const Block& block) {
  return link.purify > 0 || can_fill_memories(link, block.slots);
}

/// Equal links share their table.
std::vector<PairCount> counts_on_links(const Network& network, const Block& block) {
  std::map<std::tuple<double, int, std::optional<int>, int, double>, PairCount> tables;
  std::vector<PairCount> counts;
  counts.reserve(network.links().size());
  for (const Link& link : network.links()) {
    const std::tuple key(link.p, link.channels, link.memories, link.purify, link.fidelity);
    counts.push_back(needs_table(link, block) ? tables.try_emplace(key, link, block).first->second
                                              : PairCount(link, block));
  }
  return counts;
}

PairCounts independent_counts(const Question& question) {
  if (ties_ages(question))
    throw Error("internal error: the counts of a link's ages are not independent");
  return has_ages(question.block) ? PairCounts(in_one_slot(question).network)
                                  : PairCounts(question.network, question.block);
}

}  // namespace

CountDistribution CountDistribution::without_zeros() const {
  const auto is_possible = [](double chance) { return chance > 0; };
  const auto first = std::ranges::find_if(chances, is_possible);
  return {least + static_cast<int>(first - chances.begin()),
          {first, std::find_if(chances.rbegin(), chances.rend(), is_possible).base()}};
}

PairCount::PairCount(CountDistribution table)
    : channels_(std::max(1, table.most())),
      p_(0),
      table_(std::make_shared<CountDistribution>(std::move(table))) {}

PairCount::PairCount(const Link& link, const Block& block)
    : PairCount(link.channels * block.slots, link.p) {
  if (needs_table(link, block)) {
    *this = PairCount(kept_distribution(link, block));
    return;
  }
  if (block.slots == 1 || !std::isfinite(block.lifetime.value_or(HUGE_VAL))) return;
  slots_ = block.slots;
  lifetime_ = block.lifetime.value_or(HUGE_VAL);
}

int PairCount::likely_least(double nats) const {
  // By Chernoff's bound, a sum of tries falls d short of its mean m with a chance of exp(-d² / 2m).
  if (!table_) return static_cast<int>(std::max(0.0, mean() - std::sqrt(2 * mean() * nats)));
  int pairs = table_->least;
  for (double left = std::exp(-nats);
       (left -= table_->chance(pairs)) > 0 && pairs < table_->most();)
    ++pairs;
  return pairs;
}

double PairCount::mean() const {
  if (table_) {
    double sum = 0;
    for (int pairs = table_->least; pairs <= table_->most(); ++pairs)
      sum += pairs * table_->chance(pairs);
    return sum;
  }
  if (slots_ == 1) return channels_ * p_;
  return of_age(0).mean() * std::expm1(-slots_ / lifetime_) / std::expm1(-1 / lifetime_);
}

double PairCount::chance_up() const {
  if (table_ && table_->least > 0) return 1;
  if (table_)
    return std::min(1.0,
                    std::accumulate(table_->chances.rbegin(), table_->chances.rend() - 1, 0.0));
  if (channels_ == 1) return p_;
  double log_of_none = 0;
  for (int age = 0; age < slots_; ++age)
    log_of_none += of_age(age).channels_ * std::log1p(-of_age(age).p_);
  return 0 - std::expm1(log_of_none);
}

double PairCount::table_size() const {
  if (table_) return static_cast<double>(table_->chances.size());
  // A double underflows 39 standard deviations from the mean, and later where that is small.
  const double entries =
      std::min(channels_ + 1.0, 78 * std::sqrt(mean() * (slots_ == 1 ? 1 - p_ : 1)) + 150);
  constexpr double products_for_an_entry = 40;
  return slots_ == 1
             ? entries
             : entries * std::max(1.0, slots_ * of_age(0).table_size() / products_for_an_entry);
}

CountDistribution PairCount::distribution() const {
  if (table_) return *table_;
  if (slots_ > 1) {
    CountDistribution sum = of_age(0).distribution();
    for (int age = 1; age < slots_; ++age) sum = sum_of(sum, of_age(age).distribution());
    return sum;
  }
  const int n = channels_;
  CountDistribution result;
  if (n == 1) {
    result.chances = {1 - p_, p_};
  } else {
    // Ratios outward from the mode never overflow. They end where a double would underflow.
    constexpr long double negligible = 1e-325L;
    const long double up = p_;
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
  return result.without_zeros();
}

int PairCount::draw_positive(double uniform) const {
  // Below this mean, walking up from 1 is quicker than drawing by rejection.
  constexpr double small_mean = 10;
  if (table_) {
    int pairs = std::max(1, table_->least);
    while (pairs < table_->most() && (uniform -= table_->chance(pairs)) >= 0) ++pairs;
    return pairs;
  }
  if (slots_ > 1) {
    // The uniform picks the youngest age with a pair, and the older ones are free.
    QuickRandom random(std::bit_cast<std::uint64_t>(uniform));
    const auto next_uniform = [&] { return static_cast<double>(random() >> 11) * 0x1p-53; };
    int pairs = 0;
    double none_so_far = 1;
    for (int age = 0; age < slots_; ++age) {
      const PairCount aged = of_age(age);
      const double up = aged.chance_up();
      const bool holds = pairs > 0 ? next_uniform() < up : (uniform -= none_so_far * up) < 0;
      if (holds) pairs += aged.draw_positive(next_uniform() * up);
      none_so_far *= 1 - up;
    }
    return std::max(pairs, 1);
  }
  if (p_ == 1) return channels_;
  if (mean() >= small_mean) {
    QuickRandom random(std::bit_cast<std::uint64_t>(uniform));
    const boost::random::binomial_distribution<int> binomial(channels_, p_);
    int pairs = 0;
    while (pairs == 0) pairs = binomial(random);
    return pairs;
  }
  const double odds = p_ / (1 - p_);
  double chance = std::exp(channels_ * std::log1p(-p_));
  for (int pairs = 1;; ++pairs) {
    chance *= odds * (channels_ - pairs + 1) / pairs;
    uniform -= chance;
    if (uniform < 0 || chance == 0 || pairs == channels_) return pairs;
  }
}

PairCounts::PairCounts(const Question& question) : PairCounts(independent_counts(question)) {}

PairCounts::PairCounts(const Network& network, const Block& block)
    : PairCounts(counts_on_links(network, block)) {}

PairCounts::PairCounts(const std::vector<PairCount>& counts) {
  std::map<PairCount, std::size_t> known;
  for (const PairCount& count : counts) {
    const auto [place, added] = known.try_emplace(count, kinds_.size());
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
