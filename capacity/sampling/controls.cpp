#include "capacity/sampling/controls.hpp"

#include <algorithm>
#include <numeric>

#include "capacity/factoring/pairs.hpp"
#include "capacity/sampling/moments.hpp"

namespace entcap {
namespace {

using namespace factoring;

constexpr std::int64_t most_terminal_channels = 20'000;
constexpr int fitting_rounds = 4;
/// A term is kept if it explains this many times what chance alone would.
constexpr double significance = 12;
/// A count must differ from its usual value this often in the pilot for its fit to be trusted.
constexpr double least_squares = 20;

/// Refits one weight by least squares, and updates what is left to explain.
template <class Count>
void fit(double& weight, std::vector<double>& unexplained, const Count& count_in) {
  Moments counts;
  Moments values;
  double products = 0;
  for (std::size_t i = 0; i < unexplained.size(); ++i) {
    const double count = count_in(i);
    const double value = unexplained[i] + weight * count;
    const double step = count - counts.mean;
    counts.add(count);
    values.add(value);
    products += step * (value - values.mean);
  }
  const bool trusted = counts.squares >= least_squares &&
                       products * products > significance * values.variance() * counts.squares;
  const double fitted = trusted ? products / counts.squares : 0;
  for (std::size_t i = 0; fitted != weight && i < unexplained.size(); ++i) {
    unexplained[i] += (weight - fitted) * count_in(i);
  }
  weight = fitted;
}

/// Links from source to target are left out, which makes the two sides independent.
std::vector<std::size_t> links_at(const Network& network, std::size_t node, std::size_t opposite) {
  std::vector<std::size_t> links;
  std::int64_t channels = 0;
  for (std::size_t i = 0; i < network.links().size(); ++i) {
    const Link& link = network.links()[i];
    if ((link.from != node && link.to != node) || link.other(node) == opposite) continue;
    links.push_back(i);
    channels += link.channels;
  }
  return channels <= most_terminal_channels ? links : std::vector<std::size_t>();
}

const Pairs& total_pairs(Arena& arena, const Network& network, std::span<const std::size_t> links) {
  const Pairs* total = sure_pairs(arena, 0);
  for (const std::size_t link : links) {
    total = sum_of(
        arena, *total,
        *make_pairs(arena, PairCount{network.links()[link].channels, network.links()[link].p}));
  }
  return *total;
}

}  // namespace

Controls::Controls(const Network& network, std::span<const Snapshot> snapshots,
                   std::vector<double> values)
    : at_source_(links_at(network, network.source(), network.target())),
      at_target_(links_at(network, network.target(), network.source())) {
  // The fit squares the values, which could underflow.
  double unit = 1e-300;
  for (const double value : values) unit = std::max(unit, value);
  for (double& value : values) value /= unit;
  Arena arena;
  terminals_.mean = least_of(arena, total_pairs(arena, network, at_source_),
                             total_pairs(arena, network, at_target_))
                        ->mean();
  for (std::size_t i = 0; i < network.links().size(); ++i) {
    links_.push_back({i, network.links()[i].p * network.links()[i].channels});
  }
  for (int round = 0; round < fitting_rounds; ++round) {
    fit(terminals_.weight, values, [&](std::size_t i) { return terminal_pairs(snapshots[i]); });
    for (Term& term : links_) {
      fit(term.weight, values, [&](std::size_t i) { return snapshots[i][term.link]; });
    }
    std::erase_if(links_, [](const Term& term) { return term.weight == 0; });
  }
  terminals_.weight *= unit;
  for (Term& term : links_) term.weight *= unit;
}

void Controls::write(ByteWriter& writer) const {
  writer.put_list(at_source_).put_list(at_target_).put(terminals_).put_list(links_);
}

Controls Controls::read(ByteReader& reader) {
  Controls controls;
  controls.at_source_ = reader.get_list<std::size_t>();
  controls.at_target_ = reader.get_list<std::size_t>();
  controls.terminals_ = reader.get<Term>();
  controls.links_ = reader.get_list<Term>();
  return controls;
}

double Controls::terminal_pairs(const Snapshot& snapshot) const {
  const auto add = [&](int sum, std::size_t link) { return sum + snapshot[link]; };
  return std::min(std::accumulate(at_source_.begin(), at_source_.end(), 0, add),
                  std::accumulate(at_target_.begin(), at_target_.end(), 0, add));
}

double Controls::forecast(const Snapshot& snapshot) const {
  double sum = terminals_.weight * (terminal_pairs(snapshot) - terminals_.mean);
  for (const Term& term : links_) sum += term.weight * (snapshot[term.link] - term.mean);
  return sum;
}

}  // namespace entcap
