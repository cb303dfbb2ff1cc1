#include "capacity/sampling/splitting.hpp"

#include <algorithm>
#include <cmath>

namespace entcap {
namespace {

/// A level is this much of -ln(chance × gain) along the likeliest path.
constexpr double nats_in_a_level = 1.2;
constexpr double distance_in_a_nat = 1e6;
constexpr int most_levels = 150;
constexpr int trials = 400;
constexpr double most_copies = 40;

}  // namespace

/// One sample's cluster. A copy is a branch of the recursion, which undoes what it drew.
class Splitting::Growth {
 public:
  Growth(const Splitting& plan, const SnapshotSampler& sampler, Random& random, Snapshot& snapshot)
      : plan_(plan),
        sampler_(sampler),
        random_(random),
        snapshot_(snapshot),
        reached_(plan.graph_.nodes()) {
    reached_[source_node] = 1;
  }

  /// Calls `arrive` for each copy that passes all the plan's levels.
  template <class Arrive>
  void run(const Arrive& arrive) {
    split(0, {source_node}, arrive);
  }

 private:
  template <class Arrive>
  void split(std::size_t level, const std::vector<int>& frontier, const Arrive& arrive) {
    if (level == plan_.copies_.size()) return arrive();
    const std::size_t links = drawn_.size();
    const std::size_t nodes = added_.size();
    const int goal = plan_.levels_left_[source_node] - static_cast<int>(level) - 1;
    std::vector<int> grown;
    for (int left = static_cast<int>(plan_.copies_[level] + random_.uniform()); left > 0; --left) {
      grown = frontier;
      if (grow_to(goal, grown)) split(level + 1, grown, arrive);
      for (; drawn_.size() > links; drawn_.pop_back()) snapshot_[drawn_.back()] = undrawn;
      for (; added_.size() > nodes; added_.pop_back()) reached_[added_.back()] = 0;
    }
  }

  /// Explores from the node nearest the target, until one is within `goal` or none is left.
  bool grow_to(int goal, std::vector<int>& frontier) {
    const auto nearer = [&](int a, int b) { return plan_.levels_left_[a] < plan_.levels_left_[b]; };
    while (!frontier.empty()) {
      std::iter_swap(std::min_element(frontier.begin(), frontier.end(), nearer),
                     frontier.end() - 1);
      const int node = frontier.back();
      if (plan_.levels_left_[node] <= goal) return true;
      frontier.pop_back();
      for (const Arc& arc : plan_.graph_.out(node)) {
        if (reached_[arc.head] != 0 || draw_link(arc.link()) == 0) continue;
        reached_[arc.head] = 1;
        added_.push_back(arc.head);
        frontier.push_back(arc.head);
      }
    }
    return false;
  }

  int draw_link(int link) {
    if (snapshot_[link] != undrawn) return snapshot_[link];
    drawn_.push_back(link);
    return snapshot_[link] = sampler_.pairs(link, random_.uniform());
  }

  const Splitting& plan_;
  const SnapshotSampler& sampler_;
  Random& random_;
  Snapshot& snapshot_;
  std::vector<char> reached_;
  std::vector<int> drawn_;
  std::vector<int> added_;
};

void Splitting::set_levels(LossScale scale, std::span<const double> chances) {
  Dijkstra search;
  search.run(graph_, target_node, Dijkstra::everywhere, [&](int, const Arc& arc) -> Loss {
    const double chance = chances[arc.link()];
    if (chance == 0) return infinite_loss;
    const double nats = scale.nats * static_cast<double>(arc.loss) - std::log(chance);
    return 1 + std::max<Loss>(0, std::llround(distance_in_a_nat * nats));
  });
  const auto whole = static_cast<double>(search.distances()[source_node]);
  const double level = std::max(nats_in_a_level * distance_in_a_nat, whole / most_levels);
  for (const Loss distance : search.distances()) {
    levels_left_.push_back(
        static_cast<int>(std::min(1e6, std::ceil(static_cast<double>(distance) / level))));
  }
}

std::optional<Splitting> Splitting::calibrated(const LossGraph& graph,
                                               std::span<const double> chances,
                                               const SnapshotSampler& sampler, Random& random,
                                               const Start& start, const Deadline& deadline) {
  Splitting plan(graph);
  plan.set_levels(graph.scale, chances);
  // Each level's copies bring the clusters that set out for it back to one a sample.
  for (double copies = 1; static_cast<int>(plan.levels()) < plan.levels_left_[source_node];) {
    if (copies > most_copies || deadline.passed()) return std::nullopt;
    plan.copies_.push_back(copies);
    plan.weight_ /= copies;
    double arrived = 0;
    double started = 0;
    for (int trial = 0; trial < trials && !deadline.passed(); ++trial) {
      Snapshot* snapshot = start();
      if (snapshot == nullptr) continue;
      ++started;
      Growth(plan, sampler, random, *snapshot).run([&] { ++arrived; });
    }
    copies = std::max(1.0, started / std::max(1.0, arrived));
  }
  return plan;
}

std::optional<Splitting> Splitting::calibrated(const LossGraph& graph,
                                               const SnapshotSampler& sampler, Random& random,
                                               const Deadline& deadline) {
  std::vector<double> chances(sampler.links());
  for (std::size_t link = 0; link < chances.size(); ++link) chances[link] = sampler.chance_up(link);
  // A growth leaves its snapshot as it found it.
  Snapshot snapshot(sampler.links(), undrawn);
  return calibrated(
      graph, chances, sampler, random, [&] { return &snapshot; }, deadline);
}

void Splitting::draw(const SnapshotSampler& sampler, Random& random, Snapshot& snapshot,
                     const std::function<void()>& visit) const {
  Growth(*this, sampler, random, snapshot).run(visit);
}

void Splitting::write(ByteWriter& writer) const {
  writer.put(levels_left_).put(copies_).put(weight_);
}

Splitting Splitting::read(ByteReader& reader, const LossGraph& graph) {
  Splitting plan(graph);
  reader.into(plan.levels_left_).into(plan.copies_).into(plan.weight_);
  return plan;
}

}  // namespace entcap
