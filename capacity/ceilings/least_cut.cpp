// Dinic's algorithm. Each push leaves one arc with exactly no room, so it needs no tolerance, and
// its rounding is relative to the flow, however far the widths lie apart.
#include "capacity/ceilings/least_cut.hpp"

#include <algorithm>
#include <cmath>

#include "capacity/ceilings/arcs.hpp"

namespace entcap {
namespace {

class MaximumFlow {
 public:
  MaximumFlow(const Network& network, const std::vector<double>& widths)
      : arcs_(network),
        source_(network.source()),
        target_(network.target()),
        levels_(network.nodes().size()) {
    for (const double width : widths) room_.insert(room_.end(), {width, width});
  }

  /// Numbers the nodes by their hops from the source over arcs with room, and says whether the
  /// target is among them.
  bool level() {
    std::ranges::fill(levels_, 0);
    levels_[source_] = 1;
    std::vector<std::size_t> queue{source_};
    for (std::size_t i = 0; i < queue.size() && !reaches(target_); ++i) {
      for (const std::size_t arc : arcs_.out_of(queue[i])) {
        if (room_[arc] > 0 && !reaches(arcs_.head(arc)))
          levels_[queue.emplace_back(arcs_.head(arc))] = levels_[queue[i]] + 1;
      }
    }
    return reaches(target_);
  }
  bool reaches(std::size_t node) const { return levels_[node] > 0; }

  /// Fills every path that goes up a level at each hop. False if one has no limit.
  bool fill_levels() {
    std::vector<std::size_t> tried(levels_.size());
    std::vector<std::size_t> path;
    for (;;) {
      const std::size_t node = path.empty() ? source_ : arcs_.head(path.back());
      if (node == target_) {
        const auto narrowest =
            std::ranges::min_element(path, {}, [&](std::size_t arc) { return room_[arc]; });
        const double flow = room_[*narrowest];
        if (std::isinf(flow)) return false;
        for (const std::size_t arc : path) {
          room_[arc] -= flow;
          room_[arc ^ 1] += flow;
        }
        path.erase(narrowest, path.end());
      } else if (tried[node] < arcs_.out_of(node).size()) {
        const std::size_t arc = arcs_.out_of(node)[tried[node]];
        if (room_[arc] > 0 && levels_[arcs_.head(arc)] == levels_[node] + 1) {
          path.push_back(arc);
        } else {
          ++tried[node];
        }
      } else if (path.empty()) {
        return true;
      } else {
        levels_[node] = 0;
        path.pop_back();
      }
    }
  }

 private:
  LinkArcs arcs_;
  std::size_t source_;
  std::size_t target_;
  std::vector<double> room_;
  /// From 1; 0 for a node that is out of reach, or that leads nowhere.
  std::vector<std::size_t> levels_;
};

}  // namespace

double least_cut(const Network& network, const std::vector<double>& widths) {
  MaximumFlow flow(network, widths);
  while (flow.level()) {
    if (!flow.fill_levels()) return HUGE_VAL;
  }
  double cut = 0;
  for (std::size_t i = 0; i < widths.size(); ++i) {
    const Link& link = network.links()[i];
    if (flow.reaches(link.from) != flow.reaches(link.to)) cut += widths[i];
  }
  return cut;
}

}  // namespace entcap
