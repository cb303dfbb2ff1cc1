#include "solvers/ageing/aged_paths.hpp"

#include <climits>
#include <numeric>

namespace entcap::ageing {
namespace {

/// Search steps for the measure of one path.
constexpr std::uint64_t steps_for_a_value = 4;
/// Paths are fitted to their limits one by one, which for more takes too long.
constexpr std::size_t most_singles = 3000;
/// Sorting link after link settles within a few passes.
constexpr int sorting_passes = 4;

}  // namespace

AgedPaths::AgedPaths(const AgedGraph& graph, Routes& routes)
    : graph_(graph),
      routes_(routes),
      next_(graph.links()),
      left_(graph.links()),
      searched_(graph.paths) {}

void AgedPaths::start(const HeldPairs& pairs) {
  pairs_ = &pairs;
  paths_.clear();
  taken_.clear();
  for (int link = 0; link < graph_.links(); ++link) {
    next_[link] = pairs.first[link];
    left_[link] = pairs.of(link).empty() ? 0 : pairs.groups[next_[link]].count;
  }
}

double AgedPaths::next_noise(int route) const {
  double noise = routes_[route].swap_noise;
  for (const int link : routes_[route].links) {
    if (left_[link] == 0) return HUGE_VAL;
    noise += pairs_->groups[next_[link]].noise;
  }
  return noise;
}

void AgedPaths::skip_pairs(int link, int count) {
  left_[link] -= count;
  if (left_[link] == 0 && ++next_[link] < pairs_->first[link + 1])
    left_[link] = pairs_->groups[next_[link]].count;
}

int AgedPaths::take(int route, int most, double noise, double value) {
  groups_.clear();
  for (const int link : routes_[route].links) {
    most = std::min(most, left_[link]);
    groups_.push_back(next_[link]);
  }
  for (const int link : routes_[route].links) skip_pairs(link, most);
  paths_.add_valued(groups_, most, value, routes_[route].demand);
  taken_.push_back({route, most, noise});
  return most;
}

/// A route's value only falls, so the last one that was seen bounds it.
void AgedPaths::complete(Budget& budget) {
  const auto lower = [](const Bundle& a, const Bundle& b) { return a.key < b.key; };
  order_.clear();
  for (int route = 0; route < routes_.size(); ++route) order_.push_back({route, 0, HUGE_VAL});
  while (!order_.empty()) {
    std::ranges::pop_heap(order_, lower);
    Bundle& top = order_.back();
    const double noise = next_noise(top.route);
    top.key = noise < HUGE_VAL ? routes_.value(top.route, noise) : 0;
    budget.spend(steps_for_a_value);
    if (top.key == 0) {
      order_.pop_back();
      continue;
    }
    if (top.key >= order_.front().key) take(top.route, INT_MAX, noise, top.key);
    std::ranges::push_heap(order_, lower);
  }
}

bool AgedPaths::complete_by_search(Budget& budget) {
  const auto update = [&](int link) {
    if (left_[link] > 0)
      searched_.links[link].werner = std::exp(-pairs_->groups[next_[link]].noise);
  };
  // The search is guided by the best totals, which are measured again as the pairs get older.
  constexpr int paths_between_aims = 12;
  std::vector<int> links;
  for (int paths = 0;; ++paths) {
    if (paths % paths_between_aims == 0) {
      for (int link = 0; paths == 0 && link < graph_.links(); ++link) update(link);
      pricing_.assign(searched_);
      pricing_.aim(left_, budget);
      budget.spend(graph_.links());
    }
    double value = 0;
    double possible = 0;
    int chosen = -1;
    for (int demand = 0; demand < static_cast<int>(graph_.demands()); ++demand) {
      const auto keep = [&](const Pricing::Found& path) {
        links.assign(path.links.begin(), path.links.end());
        value = path.value;
        chosen = demand;
        return HUGE_VAL;
      };
      possible = std::max(possible, pricing_.find(demand, left_, {}, value, budget, keep));
    }
    if (budget.exhausted() || possible > value) return false;
    if (chosen < 0) return true;
    const int route = routes_.add(chosen, links);
    take(route, INT_MAX, next_noise(route), value);
    for (const int link : links) update(link);
  }
}

void AgedPaths::take_in_order(Budget& budget) {
  std::ranges::stable_sort(order_, std::greater(), &Bundle::key);
  start(*pairs_);
  for (auto [route, count, key] : order_) {
    while (count > 0) {
      const double noise = next_noise(route);
      const double value = noise < HUGE_VAL ? routes_.value(route, noise) : 0;
      budget.spend(2 * steps_for_a_value);
      if (value == 0) break;
      count -= take(route, count, noise, value);
    }
  }
  complete(budget);
}

void AgedPaths::round(std::span<const LineProgram::Use> uses, double rounding, Budget& budget) {
  std::vector<LineProgram::Use> sorted(uses.begin(), uses.end());
  std::ranges::stable_sort(sorted, {}, &LineProgram::Use::line);
  sums_.assign(routes_.size(), rounding);
  order_.clear();
  for (const auto [route, line, amount] : sorted) {
    const auto count =
        static_cast<int>(sums_[route] += std::clamp<double>(amount, 0, max_channels));
    sums_[route] -= count;
    order_.push_back({route, count, -static_cast<double>(line)});
  }
  take_in_order(budget);
}

void AgedPaths::reorder(const Tangents& tangents, Budget& budget) {
  order_ = taken_;
  for (Bundle& bundle : order_) {
    const Route& route = routes_[bundle.route];
    bundle.key = graph_.weight(route.demand) * route.gain * tangents.steepness(bundle.key);
  }
  take_in_order(budget);
}

/// The rearrangement algorithm of Puccetti and Rüschendorf: on each link in turn, the path that is
/// nearest its limit without that link gets the freshest pair.
std::vector<double> AgedPaths::share_out(std::vector<std::vector<int>>& groups,
                                         Budget& budget) const {
  struct Hop {
    std::size_t path;
    std::size_t place;
  };
  std::vector<std::vector<Hop>> hops(graph_.links());
  std::vector<double> excess;
  groups.assign(singles_.size(), {});
  for (std::size_t path = 0; path < singles_.size(); ++path) {
    const Route& route = routes_[singles_[path]];
    excess.push_back(route.swap_noise - graph_.reach[route.demand].most_noise);
    for (const int link : route.links) {
      hops[link].push_back({path, groups[path].size()});
      groups[path].push_back(pairs_->first[link]);
      excess.back() += pairs_->of(link).front().noise;
    }
  }
  for (int pass = 0; pass < sorting_passes; ++pass) {
    for (int link = 0; link < graph_.links(); ++link) {
      for (const auto [path, place] : hops[link])
        excess[path] -= pairs_->groups[groups[path][place]].noise;
      std::ranges::stable_sort(hops[link], std::greater(),
                               [&](const Hop& hop) { return excess[hop.path]; });
      int group = pairs_->first[link];
      int used = 0;
      for (const auto [path, place] : hops[link]) {
        if (used++ == pairs_->groups[group].count) {
          ++group;
          used = 1;
        }
        excess[path] += pairs_->groups[groups[path][place] = group].noise;
      }
      budget.spend(3 * hops[link].size());
    }
  }
  return excess;
}

void AgedPaths::round_within_limits(std::span<const LineProgram::Use> uses, Budget& budget) {
  start(*pairs_);
  singles_.clear();
  sums_.assign(routes_.size(), 0);
  for (const LineProgram::Use& use : uses) sums_[use.route] += use.amount;
  for (const double rounding : {1e-3, 0.999}) {
    for (int route = 0; route < routes_.size(); ++route) {
      for (; sums_[route] + rounding >= 1 && next_noise(route) < HUGE_VAL &&
             singles_.size() < most_singles;
           sums_[route] -= 1) {
        for (const int link : routes_[route].links) skip_pairs(link, 1);
        singles_.push_back(route);
      }
    }
  }
  std::vector<std::vector<int>> groups;
  while (!singles_.empty()) {
    const std::vector<double> excess = share_out(groups, budget);
    const auto worst = std::ranges::max_element(excess);
    if (*worst < 0 || budget.exhausted()) break;
    singles_.erase(singles_.begin() + (worst - excess.begin()));
    groups.clear();
  }

  start(*pairs_);
  for (std::size_t path = 0; path < groups.size(); ++path) {
    const Route& route = routes_[singles_[path]];
    double noise = route.swap_noise;
    for (const int group : groups[path]) noise += pairs_->groups[group].noise;
    for (const int link : route.links) skip_pairs(link, 1);
    paths_.add_valued(groups[path], 1, routes_.value(singles_[path], noise), route.demand);
    taken_.push_back({singles_[path], 1, noise});
  }
  complete(budget);
}

}  // namespace entcap::ageing
