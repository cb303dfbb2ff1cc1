#include "capacity/bounds/series_parallel.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace entcap {
namespace {

using factoring::Edge;

constexpr std::size_t most_levels = 48;
/// A count less likely than this is moved down to 0, which can only lower the capacity.
constexpr double unlikely = 1e-14;
/// The absolute error of a chance, after all sums and differences.
constexpr double rounding = 1e-11;

/// At place k: the chance of k paths or more, from k = 0.
using Tail = std::vector<double>;
/// By loss: the paths that lose no more.
using Profile = std::map<Loss, Tail>;

double at(const Tail& tail, std::size_t count) {
  return count < tail.size() ? tail[count] : 0;
}

Tail tail_of(std::vector<double> chances) {
  std::partial_sum(chances.rbegin(), chances.rend(), chances.rbegin());
  while (chances.size() > 1 && chances.back() < unlikely) chances.pop_back();
  chances.front() = 1;
  return chances;
}

Tail tail_of_sum(const Tail& a, const Tail& b) {
  std::vector<double> exactly(b.size());
  for (std::size_t j = 0; j < b.size(); ++j) exactly[j] = b[j] - at(b, j + 1);
  const std::size_t first =
      std::ranges::find_if(exactly, [](double p) { return p > unlikely; }) - exactly.begin();
  std::vector<double> chances(a.size() + b.size() - 1);
  for (std::size_t i = 0; i < a.size(); ++i) {
    const double chance = a[i] - at(a, i + 1);
    for (std::size_t j = first; chance > unlikely && j < b.size(); ++j)
      chances[i + j] += chance * exactly[j];
  }
  return tail_of(std::move(chances));
}

Profile side_by_side(const Profile& a, const Profile& b) {
  const auto within = [](const Profile& profile, Loss loss) {
    const auto above = profile.upper_bound(loss);
    return above == profile.begin() ? Tail{1} : std::prev(above)->second;
  };
  Profile merged;
  for (const Profile* part : {&a, &b}) {
    for (const auto& [loss, tail] : *part)
      merged[loss] = tail_of_sum(within(a, loss), within(b, loss));
  }
  return merged;
}

Profile in_a_row(const Profile& a, const Profile& b) {
  const std::size_t size = std::min(a.rbegin()->second.size(), b.rbegin()->second.size());
  const Tail none;
  // First the chance that the k-th path has just this loss.
  Profile joined;
  const Tail* a_below = &none;
  for (const auto& [a_loss, a_tail] : a) {
    const Tail* b_below = &none;
    for (const auto& [b_loss, b_tail] : b) {
      Tail& exactly = joined[a_loss + b_loss];
      exactly.resize(size);
      for (std::size_t k = 1; k < size; ++k) {
        exactly[k] += (at(a_tail, k) - at(*a_below, k)) * (at(b_tail, k) - at(*b_below, k));
      }
      b_below = &b_tail;
    }
    a_below = &a_tail;
  }
  const Tail* below = &none;
  for (auto& [loss, tail] : joined) {
    for (std::size_t k = 1; k < size; ++k) tail[k] += at(*below, k);
    tail.front() = 1;
    below = &tail;
  }
  return joined;
}

/// Drops the losses that matter least, so that their paths count as having the next higher one.
void coarsen(Profile& profile, LossScale scale) {
  std::map<Loss, double> paths;
  for (const auto& [loss, tail] : profile)
    paths[loss] = std::accumulate(tail.begin() + 1, tail.end(), 0.0);
  while (paths.size() > most_levels) {
    auto cheapest = paths.begin();
    double least = HUGE_VAL;
    double below = 0;
    for (auto level = paths.begin(); std::next(level) != paths.end(); below = level++->second) {
      const double cost = (level->second - below) * scale.nats *
                          static_cast<double>(std::next(level)->first - level->first);
      if (cost >= least) continue;
      least = cost;
      cheapest = level;
    }
    profile.erase(cheapest->first);
    paths.erase(cheapest);
  }
}

}  // namespace

std::optional<SeriesParallel> SeriesParallel::of(std::span<const Edge> edges) {
  SeriesParallel result;
  result.edges_.assign(edges.begin(), edges.end());
  const auto join = [&](std::size_t first, std::size_t second, bool in_series) {
    result.joins_.push_back({first, second, in_series});
    return edges.size() + result.joins_.size() - 1;
  };
  // By node and neighbour: the part between them.
  std::map<int, std::map<int, std::size_t>> parts;
  std::vector<int> changed;
  const auto add = [&](int from, int to, std::size_t part) {
    if (parts[from].contains(to)) part = join(parts[from][to], part, false);
    parts[from][to] = parts[to][from] = part;
    changed.insert(changed.end(), {from, to});
  };
  for (std::size_t e = 0; e < edges.size(); ++e) add(edges[e].from, edges[e].to, e);
  while (!changed.empty()) {
    const auto node = parts.find(changed.back());
    changed.pop_back();
    if (node == parts.end() || node->first <= target_node || node->second.size() != 2) continue;
    const auto [from, first] = *node->second.begin();
    const auto [to, second] = *node->second.rbegin();
    parts[from].erase(node->first);
    parts[to].erase(node->first);
    parts.erase(node);
    add(from, to, join(first, second, true));
  }
  if (parts.size() != 2 || !parts[source_node].contains(target_node)) return std::nullopt;
  return result;
}

double SeriesParallel::mean_capacity(LossScale scale, const Deadline& deadline) const {
  std::vector<Profile> parts;
  for (const Edge& edge : edges_) {
    std::vector<double> chances(edge.pairs->most + 1);
    for (int k = edge.pairs->least; k <= edge.pairs->most; ++k) chances[k] = edge.pairs->chance(k);
    parts.push_back({{edge.loss, tail_of(std::move(chances))}});
  }
  for (const Join& join : joins_) {
    if (deadline.passed()) return 0;
    const Profile first = std::move(parts[join.first]);
    const Profile second = std::move(parts[join.second]);
    parts.push_back(join.in_series ? in_a_row(first, second) : side_by_side(first, second));
    coarsen(parts.back(), scale);
  }
  double capacity = 0;
  double below = 0;
  for (const auto& [loss, tail] : parts.back()) {
    double paths = 0;
    for (std::size_t k = 1; k < tail.size(); ++k) paths += std::max(0.0, tail[k] - rounding);
    capacity += scale.gain(loss) * (paths - below);
    below = paths;
  }
  return capacity;
}

}  // namespace entcap
