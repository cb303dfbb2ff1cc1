// The two ceilings that follow from the fibres' losses alone.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <queue>

#include "capacity/ceilings/arcs.hpp"
#include "capacity/ceilings/least_cut.hpp"
#include "entcap/ceilings.hpp"

namespace entcap {
namespace {

/// B(η), for a loss of -10 log10 η, to full precision at both ends.
double bits_through(double loss_db) {
  const double nats = loss_db * std::numbers::ln10 / 10;
  return nats < 1 ? -std::log2(-std::expm1(-nats))
                  : 0 - std::log1p(-std::exp(-nats)) / std::numbers::ln2;
}

/// Of one channel. A station in the middle acts as a repeater between two half fibres.
double bits_of(const Link& link) {
  return bits_through(fiber_loss_db(link).value_or(0) /
                      (link.heralding == Heralding::direct ? 1 : 2));
}

/// Why the fibres set no ceiling; empty if they do.
std::string objection_to_fibers(const Network& network) {
  if (network.demands().size() != 1) return "a ceiling is for one demand";
  for (const Link& link : network.links()) {
    const bool has_loss = fiber_loss_db(link).has_value();
    if (has_loss && link.p <= bits_of(link)) continue;
    return fmt::format(
        "the direct and network ceilings need {}, but the link {} - {} has {}",
        has_loss ? "a p that each fibre allows" : "the loss or the length of each link",
        network.nodes()[link.from].id, network.nodes()[link.to].id,
        has_loss
            ? fmt::format("p = {:.6g}, and its fibre carries {:.6g} at most", link.p, bits_of(link))
        : link.has_default_length ? "only a generator's default length"
                                  : "neither");
  }
  return "";
}

Ceiling of_fibers(double bits) {
  return {.value = bits,
          .note = std::isinf(bits) ? "a route of fibres that lose nothing joins the users, so the "
                                     "direct and network ceilings are infinite"
                                   : ""};
}

struct FiberRoute {
  double loss_db = HUGE_VAL;
  /// The least of its links'.
  int channels = 0;

  bool is_worse_than(const FiberRoute& other) const {
    return loss_db != other.loss_db ? loss_db > other.loss_db : channels < other.channels;
  }
};

/// The route of least loss over the `links` that have `least` channels or more.
FiberRoute clearest_route(const Network& network, const LinkArcs& arcs,
                          const std::vector<FiberRoute>& links, int least) {
  using Entry = std::pair<FiberRoute, std::size_t>;
  const auto later = [](const Entry& a, const Entry& b) { return a.first.is_worse_than(b.first); };
  std::priority_queue<Entry, std::vector<Entry>, decltype(later)> waiting;
  std::vector<FiberRoute> routes(network.nodes().size());
  const std::size_t target = network.target();
  for (waiting.emplace(routes[network.source()] = {0, max_channels}, network.source());
       !waiting.empty();) {
    const auto [route, node] = waiting.top();
    waiting.pop();
    if (node == target) break;
    if (route.is_worse_than(routes[node])) continue;
    for (const std::size_t arc : arcs.out_of(node)) {
      const FiberRoute& link = links[arc / 2];
      const FiberRoute longer{route.loss_db + link.loss_db,
                              std::min(route.channels, link.channels)};
      FiberRoute& known = routes[arcs.head(arc)];
      if (link.channels >= least && known.is_worse_than(longer))
        waiting.emplace(known = longer, arcs.head(arc));
    }
  }
  return routes[target];
}

/// The routes whose least channels lie from `low` to `high`. None carries more than `bits` on one.
struct Thresholds {
  int low = 0;
  int high = 0;
  double bits = 0;

  double bound() const { return high * bits; }
  bool operator<(const Thresholds& other) const { return bound() < other.bound(); }
};

}  // namespace

Ceiling direct_ceiling(const Network& network) {
  if (std::string note = objection_to_fibers(network); !note.empty())
    return {.note = std::move(note)};
  std::vector<FiberRoute> links;
  int most = 0;
  for (const Link& link : network.links()) {
    links.push_back({fiber_loss_db(link).value_or(0), link.channels});
    most = std::max(most, link.channels);
  }
  const LinkArcs arcs(network);
  double best = 0;
  std::priority_queue<Thresholds> open;
  const auto split_at = [&](const Thresholds& span, int least) {
    const FiberRoute route = clearest_route(network, arcs, links, least);
    const double bits = bits_through(route.loss_db);
    best = std::max(best, route.channels * bits);
    if (span.low < least) open.push({span.low, least - 1, span.bits});
    // A higher threshold leaves no route that loses less.
    const int above = std::max(least, route.channels) + 1;
    if (above <= span.high) open.push({above, span.high, bits});
  };
  split_at({1, most}, 1);
  while (!open.empty() && open.top().bound() > best) {
    const Thresholds span = open.top();
    open.pop();
    split_at(span, (span.low + span.high) / 2);
  }
  return of_fibers(best);
}

Ceiling network_ceiling(const Network& network) {
  if (std::string note = objection_to_fibers(network); !note.empty())
    return {.note = std::move(note)};
  std::vector<double> widths;
  for (const Link& link : network.links()) widths.push_back(link.channels * bits_of(link));
  return of_fibers(least_cut(network, widths));
}

}  // namespace entcap
