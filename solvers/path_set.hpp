#pragma once

#include <span>
#include <vector>

#include "network/loss_graph.hpp"

namespace entcap {

/// A routing in flat storage, which a solver reuses without allocating.
class PathSet {
 public:
  struct Entry {
    int begin = 0;
    int end = 0;
    int count = 0;
    int demand = 0;
    /// Set by the solvers that work with losses.
    Loss loss = 0;
    /// Of one use.
    double value = 0;
    /// The worth of this path and those before it.
    double running_value = 0;
  };

  void clear() {
    links_.clear();
    entries_.clear();
  }
  /// Adds a link to the path being built, which runs from the source.
  void extend(int link) { links_.push_back(link); }
  /// Ends the path being built.
  void finish(int count, Loss loss, double gain, int demand = 0) {
    const int begin = entries_.empty() ? 0 : entries_.back().end;
    entries_.push_back({begin, static_cast<int>(links_.size()), count, demand, loss, gain,
                        value() + gain * count});
  }
  void add(std::span<const int> links, int count, Loss loss, LossScale scale) {
    links_.insert(links_.end(), links.begin(), links.end());
    finish(count, loss, scale.gain(loss));
  }
  void add_valued(std::span<const int> links, int count, double value, int demand) {
    links_.insert(links_.end(), links.begin(), links.end());
    finish(count, 0, value, demand);
  }
  void remove_last() {
    links_.resize(entries_.back().begin);
    entries_.pop_back();
  }

  const std::vector<Entry>& entries() const { return entries_; }
  std::span<const int> links(const Entry& entry) const {
    return {links_.data() + entry.begin, links_.data() + entry.end};
  }
  /// The pairs that the paths take from each of so many links.
  void count_pairs(std::size_t link_count, std::vector<int>& used) const {
    used.assign(link_count, 0);
    for (const Entry& path : entries_) {
      for (const int link : links(path)) used[link] += path.count;
    }
  }
  /// The links of all paths, one path after another.
  std::span<const int> all_links() const { return links_; }
  double value() const { return entries_.empty() ? 0 : entries_.back().running_value; }

 private:
  std::vector<int> links_;
  std::vector<Entry> entries_;
};

}  // namespace entcap
