#include "network/likely_snapshots.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "entcap/error.hpp"

namespace entcap {

LikelySnapshots::LikelySnapshots(const PairCounts& counts) {
  std::vector<std::vector<Change>> by_link;
  for (std::size_t link = 0; link < counts.size(); ++link) {
    const CountDistribution count = counts[link].distribution();
    const auto likeliest = std::max_element(count.chances.begin(), count.chances.end());
    const int mode = count.least + static_cast<int>(likeliest - count.chances.begin());
    std::vector<Change> changes;
    for (int pairs = count.least; pairs <= count.most(); ++pairs) {
      if (pairs == mode) continue;
      const long double ratio = static_cast<long double>(count.chance(pairs)) / *likeliest;
      changes.push_back({link, pairs, ratio, static_cast<double>(-std::log(ratio))});
    }
    std::stable_sort(changes.begin(), changes.end(),
                     [](const Change& a, const Change& b) { return a.cost < b.cost; });
    if (!changes.empty()) by_link.push_back(std::move(changes));
    mode_.push_back(mode);
    mode_probability_ *= *likeliest;
  }
  std::stable_sort(by_link.begin(), by_link.end(),
                   [](const auto& a, const auto& b) { return a.front().cost < b.front().cost; });
  for (std::vector<Change>& changes : by_link) {
    changes.front().first = true;
    const auto next_link = static_cast<std::uint32_t>(changes_.size() + changes.size());
    for (Change& change : changes) change.next_link = next_link;
    changes_.insert(changes_.end(), changes.begin(), changes.end());
  }
  snapshot_ = mode_;
}

// Every snapshot but the first has exactly one predecessor under the three moves below, and no
// move lowers the cost. So each is queued once, and before its turn.
bool LikelySnapshots::next() {
  if (given_.empty()) {
    given_.emplace_back();
    push(0, 0);
    show(0);
    return true;
  }
  if (waiting_.empty()) return false;
  if (given_.size() > std::numeric_limits<std::uint32_t>::max()) {
    throw Error("more than four billion snapshots cannot be listed by probability");
  }
  const auto index = static_cast<std::uint32_t>(given_.size());
  const Entry entry = given_.emplace_back(waiting_.top());
  waiting_.pop();
  const Change& last = changes_[entry.change];
  if (entry.change + 1 < last.next_link) push(entry.base, entry.change + 1);  // Go further.
  push(index, last.next_link);                       // Change the next link too.
  if (last.first) push(entry.base, last.next_link);  // Change the next link instead.
  show(index);
  return true;
}

void LikelySnapshots::push(std::uint32_t base, std::uint32_t change) {
  if (change < changes_.size()) {
    waiting_.push({given_[base].cost + changes_[change].cost, base, change});
  }
}

void LikelySnapshots::show(std::uint32_t entry) {
  for (std::uint32_t i = entry == 0 ? 0 : entry - 1; i != 0; i = given_[i].base) {
    const std::size_t link = changes_[given_[i].change].link;
    snapshot_[link] = mode_[link];
  }
  long double probability = mode_probability_;
  for (std::uint32_t i = entry; i != 0; i = given_[i].base) {
    const Change& change = changes_[given_[i].change];
    snapshot_[change.link] = change.pairs;
    probability *= change.ratio;
  }
  probability_ = static_cast<double>(probability);
}

std::size_t LikelySnapshots::memory_use() const {
  return (given_.size() + waiting_.size()) * sizeof(Entry) + changes_.size() * sizeof(Change);
}

}  // namespace entcap
