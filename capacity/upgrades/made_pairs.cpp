#include "capacity/upgrades/made_pairs.hpp"

#include <algorithm>

#include "capacity/upgrades/parts.hpp"
#include "network/link_model.hpp"
#include "network/valuation.hpp"

namespace entcap {
namespace {

/// The streams of a link's key. Each round has one of its own.
constexpr std::uint64_t stream_of_tries = 0;
constexpr std::uint64_t stream_of_losses = 1;
constexpr std::uint64_t stream_of_first_round = 2;

double survival_at(int age, const Block& block) {
  return std::exp(-age / block.lifetime.value_or(HUGE_VAL));
}

/// No uniform number is as small as an older pair's chance to survive.
int slots_that_last(const Block& block) {
  constexpr double lifetimes = 40;
  return static_cast<int>(
      std::min<double>(block.slots, 1 + lifetimes * block.lifetime.value_or(HUGE_VAL)));
}

/// The chance that a try which fails under p succeeds under the higher one.
double chance_of_rescue(double p, double higher_p) {
  return higher_p > p ? (higher_p - p) / (1 - p) : 0;
}

/// Its Werner parameter, and that under a nudge of the link's fidelity.
struct NudgedPair {
  double werner;
  double nudged;
  int age;
};

}  // namespace

std::vector<Try> successes(double chance, int channels, int slots, std::size_t most,
                           Random& random) {
  std::vector<Try> found;
  const double hazard = -std::log1p(-chance);
  for (double next = -1; chance > 0 && found.size() < most;) {
    next += 1 + std::floor(-std::log(1 - random.uniform()) / hazard);
    if (next >= channels * slots) break;
    found.push_back({static_cast<int>(next) / channels, static_cast<int>(next) % channels});
  }
  return found;
}

/// The channels are alike, so the first ones are taken to hold the pairs. Any other has failed, or
/// has lost its pair.
std::vector<int> ages_added(const Link& link, const Block& block, double higher_p,
                            std::span<const PairGroup> held, Random& random) {
  std::vector<int> ages;
  for (const auto [age, channel] : successes(chance_of_rescue(link.p, higher_p), link.channels,
                                             slots_that_last(block), SIZE_MAX, random)) {
    const auto group = std::ranges::lower_bound(held, age, {}, &PairGroup::age);
    if (group != held.end() && group->age == age && channel < group->count) continue;
    const double survival = survival_at(age, block);
    if (random.uniform() * (1 - link.p * survival) < (1 - link.p) * survival) ages.push_back(age);
  }
  return ages;
}

MadePairs::MadePairs(const Link& link, const Block& block, std::uint64_t key)
    : link_(link),
      block_(block),
      key_(key),
      slots_(slots_that_last(block)),
      memories_(link.memories.value_or(2 * max_channels)) {
  Random random(key, 0, stream_of_tries);
  made_ = successes(link.p, link.channels, slots_, memories_ + 1, random);
}

PairsLeft MadePairs::without(std::size_t kept_pair) const {
  std::vector<Try> made = made_;
  made.erase(made.begin() + static_cast<std::ptrdiff_t>(kept_pair));
  return left_of(made);
}

PairsLeft MadePairs::with_one_success(Random& random) const {
  return with({{static_cast<int>(random.uniform() * slots_), 0}});
}

PairsLeft MadePairs::with_channel(Random& random) const {
  std::vector<Try> more = successes(link_.p, 1, slots_, memories_, random);
  for (Try& success : more) success.channel = link_.channels;
  return with(more);
}

PairsLeft MadePairs::with_p(double higher_p, Random& random) const {
  return with(
      successes(chance_of_rescue(link_.p, higher_p), link_.channels, slots_, memories_, random));
}

PairsLeft MadePairs::with(const std::vector<Try>& more) const {
  std::vector<Try> made;
  std::ranges::set_union(made_, more, std::back_inserter(made));
  return left_of(made);
}

PairsLeft MadePairs::left_of(const std::vector<Try>& made, std::size_t failed_join) const {
  const double cleaner = nudged(link_.fidelity);
  const double step = cleaner - link_.fidelity;
  std::vector<NudgedPair> pairs;
  Random losses(key_, 0, stream_of_losses);
  for (std::size_t rank = 0; rank < std::min(made.size(), memories_); ++rank) {
    const int age = made[rank].age;
    if (block_.lifetime && losses.uniform() >= survival_at(age, block_)) continue;
    const double decay = std::exp(-age / block_.coherence.value_or(HUGE_VAL));
    pairs.push_back({werner_of(link_.fidelity) * decay, werner_of(cleaner) * decay, age});
  }
  PairsLeft left;
  for (int round = 0; round < link_.purify; ++round) {
    Random joins(key_, 0, stream_of_first_round + round);
    std::size_t joined = 0;
    for (std::size_t i = 0; i + 1 < pairs.size(); i += 2) {
      const Purified now(pairs[i].werner, pairs[i + 1].werner);
      if (joins.uniform() >= now.chance) continue;
      const Purified then(pairs[i].nudged, pairs[i + 1].nudged);
      if (left.join_slopes.size() != failed_join)
        pairs[joined++] = {std::min(1.0, now.werner), then.werner, 0};
      left.join_slopes.push_back((then.chance / now.chance - 1) / step);
    }
    pairs.resize(joined);
  }
  for (const NudgedPair& pair : pairs) {
    const double noise = noise_of(pair.werner);
    if (left.groups.empty() || left.groups.back().noise != noise ||
        left.groups.back().age != pair.age) {
      left.groups.push_back({noise, 0, pair.age});
      left.group_slopes.push_back((pair.nudged - pair.werner) / step /
                                  std::max(nudge, pair.werner));
    }
    ++left.groups.back().count;
  }
  return left;
}

/// The two partial slopes of a join's result add up to (2 + 4a + 4b - a² - b²) / 3(1 + ab)², which
/// is largest at a = 1 and b = 0.
double steepest_werner(const Link& link) {
  return 4.0 / 3 * std::pow(5.0 / 3, link.purify);
}

int likely_successes(int tries, double chance) {
  const CountDistribution table = PairCount({.p = chance, .channels = tries}, {}).distribution();
  // A rare success must keep its share of the mean too.
  const double allowed = cut_off_share * std::min(1.0, tries * chance);
  int most = table.most();
  for (double tail = 0, excess = 0; most > table.least; --most) {
    excess += tail += table.chance(most);
    if (excess > allowed) break;
  }
  return most;
}

}  // namespace entcap
