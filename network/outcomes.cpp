#include "network/outcomes.hpp"

#include <map>

#include "network/link_model.hpp"
#include "network/valuation.hpp"

namespace entcap {
namespace {

/// With more on one link, even two links have too many outcomes to solve them all.
constexpr std::size_t most_outcomes = 20'000;
/// The entries that may be written for one link, some hundredths of a second.
constexpr std::size_t most_entries_written = 2'000'000;

/// Lists the outcomes of one link.
class Lister {
 public:
  /// Each pair's noise and age, the best first.
  using Pairs = std::vector<std::pair<double, int>>;

  Lister(const Link& link, const Block& block) : link_(link), block_(block) {}

  std::optional<std::map<Pairs, double>> list() {
    // By the memories that are taken, and the pairs that survive in them.
    std::map<std::pair<int, Pairs>, double> states{{{0, {}}, 1}};
    const bool limited = can_fill_memories(link_, block_.slots);
    for (int age = 0; age < block_.slots; ++age) {
      const double survival = std::exp(-age / block_.lifetime.value_or(HUGE_VAL));
      const double noise =
          noise_of(werner_of(link_.fidelity)) + age / block_.coherence.value_or(HUGE_VAL);
      for (int channel = 0; channel < link_.channels; ++channel) {
        for (const auto& [state, chance] : std::exchange(states, {})) {
          auto [taken, pairs] = state;
          const double made = limited && taken == link_.memories ? 0 : link_.p;
          add(states, state, chance * (1 - made));
          taken += limited ? 1 : 0;
          add(states, {taken, pairs}, chance * made * (1 - survival));
          pairs.emplace_back(noise, age);
          add(states, {taken, pairs}, chance * made * survival);
          if ((written_ += 1 + pairs.size()) > most_entries_written / 4) return std::nullopt;
        }
      }
    }
    std::map<Pairs, double> outcomes;
    for (const auto& [state, chance] : states) outcomes[state.second] += chance;
    for (int round = 0; round < link_.purify; ++round) {
      for (const auto& [pairs, chance] : std::exchange(outcomes, {}))
        join(pairs, 0, {}, chance, outcomes);
    }
    if (written_ > most_entries_written || outcomes.size() > most_outcomes) return std::nullopt;
    return outcomes;
  }

 private:
  template <class Key>
  static void add(std::map<Key, double>& chances, const Key& key, double chance) {
    if (chance > 0) chances[key] += chance;
  }

  void join(const Pairs& pairs, std::size_t next, Pairs left, double chance,
            std::map<Pairs, double>& outcomes) {
    if ((written_ += 1 + left.size()) > most_entries_written) return;
    if (next + 1 >= pairs.size()) return add(outcomes, left, chance);
    const Purified joined(std::exp(-pairs[next].first), std::exp(-pairs[next + 1].first));
    if (joined.chance < 1) join(pairs, next + 2, left, chance * (1 - joined.chance), outcomes);
    left.emplace_back(noise_of(std::min(1.0, joined.werner)), 0);
    join(pairs, next + 2, std::move(left), chance * joined.chance, outcomes);
  }

  const Link& link_;
  const Block& block_;
  std::size_t written_ = 0;
};

}  // namespace

std::optional<Outcomes> Outcomes::of(const Question& question) {
  // As many as an enumeration can count.
  constexpr double most_snapshots = 1e15;
  std::vector<std::vector<std::vector<PairGroup>>> held;
  std::vector<PairCount> numbers;
  double snapshots = 1;
  for (const Link& link : question.network.links()) {
    const auto listed = Lister(link, question.block).list();
    if (!listed || (snapshots *= static_cast<double>(listed->size())) > most_snapshots)
      return std::nullopt;
    CountDistribution table;
    held.emplace_back();
    for (const auto& [pairs, chance] : *listed) {
      table.chances.push_back(chance);
      std::vector<PairGroup>& groups = held.back().emplace_back();
      for (const auto& [noise, age] : pairs) {
        if (groups.empty() || groups.back().noise != noise || groups.back().age != age)
          groups.push_back({noise, 0, age});
        ++groups.back().count;
      }
    }
    numbers.emplace_back(std::move(table));
  }
  return Outcomes{std::move(held), PairCounts(numbers)};
}

}  // namespace entcap
