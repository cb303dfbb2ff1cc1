#include "network/kept_counts.hpp"

#include <numeric>

#include "network/link_model.hpp"
#include "network/valuation.hpp"

namespace entcap {
namespace {

/// Chances that lie so far below those of larger counts change no digit of any mean.
constexpr double negligible_share = 1e-30;

CountDistribution made_by(Link link, const Block& block) {
  link.memories.reset();
  link.purify = 0;
  return PairCount(link, block).distribution();
}

CountDistribution at_most(CountDistribution table, int most) {
  if (table.least >= most) return {most, {1}};
  if (table.most() <= most) return table;
  const auto last = table.chances.begin() + (most - table.least);
  *last = std::accumulate(last, table.chances.end(), 0.0);
  table.chances.erase(last + 1, table.chances.end());
  return table;
}

/// Goes through the tries, the freshest first. Row m has the chances, by the pairs that survive,
/// that m memories are taken so far.
CountDistribution surviving_in_memories(const Link& link, const Block& block) {
  const int memories = link.memories.value_or(0);
  std::vector<std::vector<double>> rows{{1}};
  const auto chance_of = [&](int row) {
    return std::accumulate(rows[row].begin(), rows[row].end(), 0.0);
  };
  int lowest = 0;
  for (int age = 0; age < block.slots && lowest < memories; ++age) {
    const double survives = link.p * std::exp(-age / block.lifetime.value_or(HUGE_VAL));
    const double is_lost = -link.p * std::expm1(-age / block.lifetime.value_or(HUGE_VAL));
    for (int channel = 0; channel < link.channels; ++channel) {
      const int highest = static_cast<int>(rows.size()) - 1;
      if (highest < memories && chance_of(highest) > 0) rows.emplace_back(highest + 2);
      for (int row = static_cast<int>(rows.size()) - 2; row >= lowest; --row) {
        std::vector<double>& here = rows[row];
        std::vector<double>& next = rows[row + 1];
        for (int pairs = 0; pairs <= row; ++pairs) {
          next[pairs] += is_lost * here[pairs];
          next[pairs + 1] += survives * here[pairs];
          here[pairs] *= 1 - link.p;
        }
      }
      while (lowest + 1 < std::ssize(rows) &&
             chance_of(lowest) < negligible_share * chance_of(lowest + 1))
        ++lowest;
    }
  }
  CountDistribution table{0, std::vector<double>(rows.size())};
  for (int row = lowest; row < std::ssize(rows); ++row) {
    for (int pairs = 0; pairs <= row; ++pairs) table.chances[pairs] += rows[row][pairs];
  }
  return table;
}

CountDistribution after_a_round(const CountDistribution& table, double chance) {
  CountDistribution left{0, std::vector<double>(table.most() / 2 + 1)};
  for (int joins = table.least / 2; joins <= table.most() / 2; ++joins) {
    const double weight = table.chance(2 * joins) + table.chance(2 * joins + 1);
    const CountDistribution working =
        joins == 0 ? CountDistribution{0, {1}} : made_by({.p = chance, .channels = joins}, {});
    for (int pairs = working.least; pairs <= working.most(); ++pairs)
      left.chances[pairs] += weight * working.chance(pairs);
  }
  return left.without_zeros();
}

}  // namespace

CountDistribution kept_distribution(const Link& link, const Block& block) {
  const bool loses = block.slots > 1 && std::isfinite(block.lifetime.value_or(HUGE_VAL));
  // Memories that no table's pairs can fill make no difference.
  const bool fills =
      can_fill_memories(link, block.slots) && made_by(link, {block.slots}).most() > link.memories;
  CountDistribution table =
      fills && loses ? surviving_in_memories(link, block).without_zeros()
                     : at_most(made_by(link, block), link.memories.value_or(max_channels));
  double werner = werner_of(link.fidelity);
  for (int round = 0; round < link.purify; ++round) {
    const Purified joined(werner, werner);
    table = after_a_round(table, joined.chance);
    werner = joined.werner;
  }
  return table;
}

}  // namespace entcap
