#include "solvers/local_policy.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace entcap {
namespace {

using Incidence = std::vector<std::vector<std::uint32_t>>;

Incidence links_at_nodes(const Network& network) {
  Incidence incident(network.nodes().size());
  for (std::uint32_t link = 0; link < network.links().size(); ++link) {
    incident[network.links()[link].from].push_back(link);
    incident[network.links()[link].to].push_back(link);
  }
  return incident;
}

/// The number of nodes stands for "out of reach".
std::vector<std::uint32_t> hops_from(std::size_t start, const Network& network,
                                     const Incidence& incident) {
  std::vector<std::uint32_t> hops(incident.size(), static_cast<std::uint32_t>(incident.size()));
  std::vector<std::size_t> queue{start};
  hops[start] = 0;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const std::size_t node = queue[next];
    for (const std::uint32_t link : incident[node]) {
      const std::size_t neighbour = network.links()[link].other(node);
      if (hops[neighbour] != incident.size()) continue;
      hops[neighbour] = hops[node] + 1;
      queue.push_back(neighbour);
    }
  }
  return hops;
}

}  // namespace

LocalPolicy::LocalPolicy(const Question& question, const Deadline&)
    : network_(question.network),
      valuation_(network_, question.value),
      source_(static_cast<std::uint32_t>(network_.source())),
      target_(static_cast<std::uint32_t>(network_.target())),
      by_target_(2 * network_.links().size()),
      pairs_left_(by_target_.size()),
      joins_(by_target_.size()) {
  const Network& network = network_;
  for (const Link& link : network.links()) links_.push_back(PathTotals::of_link(link));
  const Incidence incident = links_at_nodes(network);
  const auto to_source = hops_from(source_, network, incident);
  const auto to_target = hops_from(target_, network, incident);

  // Ids, unlike indices, do not depend on the order of a file's links or of their ends.
  const auto nearer = [&](const Port& a, const Port& b, auto near, auto far) {
    const double q_a = network.swap_gain(a.neighbour);
    const double q_b = network.swap_gain(b.neighbour);
    return std::tie(a.*near, b.*far, q_b, network.nodes()[a.neighbour].id, a.link) <
           std::tie(b.*near, a.*far, q_a, network.nodes()[b.neighbour].id, b.link);
  };
  std::iota(by_target_.begin(), by_target_.end(), 0);
  for (std::size_t node = 0; node < incident.size(); ++node) {
    const auto begin = static_cast<std::uint32_t>(ports_.size());
    for (const std::uint32_t link : incident[node]) {
      const auto neighbour = static_cast<std::uint32_t>(network.links()[link].other(node));
      ports_.push_back({link, neighbour, 0, to_source[neighbour], to_target[neighbour]});
    }
    const auto end = static_cast<std::uint32_t>(ports_.size());
    std::sort(ports_.begin() + begin, ports_.end(), [&](const Port& a, const Port& b) {
      return nearer(a, b, &Port::to_source, &Port::to_target);
    });
    std::sort(by_target_.begin() + begin, by_target_.begin() + end, [&](auto a, auto b) {
      return nearer(ports_[a], ports_[b], &Port::to_target, &Port::to_source);
    });
    repeaters_.push_back({.swap = begin == end ? PathTotals{} : PathTotals::of_swap(network, node),
                          .begin = begin,
                          .end = end});
  }

  std::vector<std::uint32_t> sum_of_ends(network.links().size());
  for (std::uint32_t port = 0; port < ports_.size(); ++port) sum_of_ends[ports_[port].link] += port;
  for (std::uint32_t port = 0; port < ports_.size(); ++port) {
    ports_[port].opposite = sum_of_ends[ports_[port].link] - port;
  }
  // No pair lies on two chains, so a bundle splits at most once at each end of a join: the source's
  // ports and two ends for each port's join bound the bundles.
  pending_.resize(3 * ports_.size());
}

template <class Counts>
void LocalPolicy::choose_swaps(Repeater& repeater, const Counts& snapshot) {
  const std::uint32_t end = repeater.end;
  repeater.round = round_;
  repeater.joins_end = repeater.begin;
  for (std::uint32_t port = repeater.begin; port < end; ++port) {
    pairs_left_[port] = snapshot[ports_[port].link];
  }
  std::uint32_t next_in = repeater.begin;
  std::uint32_t next_out = repeater.begin;
  while (true) {
    while (next_in < end && pairs_left_[next_in] == 0) ++next_in;
    if (next_in == end) return;
    while (pairs_left_[by_target_[next_out]] == 0) ++next_out;
    std::uint32_t in = next_in;
    std::uint32_t out = by_target_[next_out];

    if (const std::uint32_t both = ports_[in].neighbour; both == ports_[out].neighbour) {
      const auto is_unfit = [&](std::uint32_t port) {
        return pairs_left_[port] == 0 || ports_[port].neighbour == both;
      };
      std::uint32_t second_in = next_in;
      while (second_in < end && is_unfit(second_in)) ++second_in;
      if (second_in == end) return;
      std::uint32_t second_out = next_out;
      while (is_unfit(by_target_[second_out])) ++second_out;
      second_out = by_target_[second_out];
      if (ports_[second_in].to_source + ports_[out].to_target <
          ports_[in].to_source + ports_[second_out].to_target) {
        in = second_in;
      } else {
        out = second_out;
      }
    }

    const int count = std::min(pairs_left_[in], pairs_left_[out]);
    joins_[repeater.joins_end++] = {.port = {in, out},
                                    .first = {snapshot[ports_[in].link] - pairs_left_[in],
                                              snapshot[ports_[out].link] - pairs_left_[out]},
                                    .count = count};
    pairs_left_[in] -= count;
    pairs_left_[out] -= count;
  }
}

/// Depth first: `step` sees each link that a bundle crosses, `arrive` each bundle at the target.
/// Only the repeaters that a chain from the source reaches choose their swaps.
template <class Counts, class Step, class Arrive>
void LocalPolicy::follow_chains(const Counts& snapshot, Step step, Arrive arrive) {
  ++round_;
  std::size_t waiting = 0;
  for (std::uint32_t port = repeaters_[source_].begin; port < repeaters_[source_].end; ++port) {
    const int pairs = snapshot[ports_[port].link];
    if (pairs > 0) pending_[waiting++] = {.port = port, .count = pairs};
  }
  while (waiting > 0) {
    const Bundle bundle = pending_[--waiting];
    const Port& port = ports_[bundle.port];
    const PathTotals there = bundle.totals * links_[port.link];
    step(bundle, port);
    if (port.neighbour == target_) arrive(there, bundle);
    if (port.neighbour == target_ || port.neighbour == source_) continue;

    Repeater& repeater = repeaters_[port.neighbour];
    if (repeater.round != round_) choose_swaps(repeater, snapshot);
    for (std::uint32_t index = repeater.begin; index < repeater.joins_end; ++index) {
      const Join& join = joins_[index];
      const int side = join.port[1] == port.opposite ? 1 : 0;
      if (join.port[side] != port.opposite) continue;
      const int first = std::max(bundle.first, join.first[side]);
      const int last = std::min(bundle.first + bundle.count, join.first[side] + join.count);
      if (first >= last) continue;
      pending_[waiting++] = {.totals = there * repeater.swap,
                             .port = join.port[1 - side],
                             .first = first - join.first[side] + join.first[1 - side],
                             .count = last - first,
                             .number = bundle.number + first - bundle.first};
    }
  }
}

template <class Counts>
Range LocalPolicy::value_of(const Counts& snapshot, Effort& effort) {
  double total = 0;
  follow_chains(
      snapshot, [&](const Bundle&, const Port&) { effort.spent += 2; },
      [&](const PathTotals& chain, const Bundle& bundle) {
        total += valuation_.value(0, chain) * bundle.count;
      });
  return Range::exactly(total);
}

Range LocalPolicy::value(const Snapshot& snapshot, Effort& effort) {
  return value_of(snapshot, effort);
}

Range LocalPolicy::lazy_value(const LazySnapshot& snapshot, Effort& effort) {
  return value_of(snapshot, effort);
}

double LocalPolicy::value_of_aged(const HeldPairs& pairs, Effort& effort) {
  Snapshot counts(links_.size());
  // By group: the pairs of its link up to its end.
  std::vector<int> ends;
  for (int link = 0; link < std::ssize(counts); ++link) {
    for (const PairGroup& group : pairs.of(link)) ends.push_back(counts[link] += group.count);
  }
  // Each link so far, and the number of a chain's pair on it less the chain's own.
  std::vector<std::pair<std::uint32_t, int>> trail;
  double total = 0;
  const auto step = [&](const Bundle& bundle, const Port& port) {
    trail.resize(bundle.totals.hops);
    trail.emplace_back(port.link, bundle.first - bundle.number);
    effort.spent += 2;
  };
  follow_chains(counts, step, [&](const PathTotals& chain, const Bundle& bundle) {
    for (int number = bundle.number; number < bundle.number + bundle.count;) {
      int equal = bundle.number + bundle.count - number;
      double noise = 0;
      for (const auto& [link, shift] : trail) {
        const auto end = std::upper_bound(ends.begin() + pairs.first[link],
                                          ends.begin() + pairs.first[link + 1], number + shift);
        equal = std::min(equal, *end - number - shift);
        noise += pairs.groups[end - ends.begin()].noise;
      }
      total += equal * valuation_.value(0, chain * PathTotals{1, std::exp(-noise), 0});
      number += equal;
      effort.spent += 4 + trail.size();
    }
  });
  return total;
}

Routing LocalPolicy::routing(const Snapshot& snapshot, std::uint64_t) {
  std::vector<Path> found;
  std::vector<std::size_t> trail;
  follow_chains(
      snapshot,
      [&](const Bundle& bundle, const Port& port) {
        trail.resize(bundle.totals.hops);
        trail.push_back(port.link);
      },
      [&](const PathTotals&, const Bundle& bundle) {
        found.push_back(valuation_.path(network_, 0, trail, bundle.count));
      });
  return make_routing(std::move(found));
}

}  // namespace entcap
