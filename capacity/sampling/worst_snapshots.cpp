#include "capacity/sampling/worst_snapshots.hpp"

#include <algorithm>
#include <numeric>

namespace entcap {
namespace {

/// Losses closer than this share differ only by rounding.
constexpr double same_loss = 1e-9;

bool is_worse(const WorstSnapshots::Entry& a, const WorstSnapshots::Entry& b) {
  if (std::abs(a.loss - b.loss) > same_loss * a.loss) return a.loss > b.loss;
  return std::reduce(a.snapshot.begin(), a.snapshot.end(), std::int64_t{0}) <
         std::reduce(b.snapshot.begin(), b.snapshot.end(), std::int64_t{0});
}

}  // namespace

bool WorstSnapshots::wants(double policy, double optimum) const {
  const double loss = optimum - policy;
  return most_ > 0 && loss > same_loss * optimum &&
         (entries_.size() < most_ || loss >= entries_.back().loss * (1 - same_loss));
}

void WorstSnapshots::add(Entry entry) {
  const auto same = std::ranges::find(entries_, entry.snapshot, &Entry::snapshot);
  if (same != entries_.end()) {
    if (!is_worse(entry, *same)) return;
    entries_.erase(same);
  }
  const auto place =
      std::ranges::find_if(entries_, [&](const Entry& other) { return is_worse(entry, other); });
  entries_.insert(place, std::move(entry));
  if (entries_.size() > most_) entries_.pop_back();
}

void WorstSnapshots::operator+=(const WorstSnapshots& other) {
  most_ = other.most_;
  for (const Entry& entry : other.entries_) add(entry);
}

void WorstSnapshots::write(ByteWriter& writer) const {
  writer.put(most_).put(entries_.size());
  for (const Entry& entry : entries_) {
    writer.put(entry.loss).put(entry.snapshot).put(entry.paths.size());
    for (const Path& path : entry.paths) writer.put(path.links).put(path.count).put(path.demand);
  }
}

WorstSnapshots WorstSnapshots::read(ByteReader& reader) {
  WorstSnapshots worst(reader.get<std::size_t>());
  worst.entries_.resize(reader.get<std::size_t>());
  for (Entry& entry : worst.entries_) {
    entry = {reader.get<double>(), reader.get<std::vector<int>>()};
    entry.paths.resize(reader.get<std::size_t>());
    for (Path& path : entry.paths) {
      path.links = reader.get<std::vector<std::size_t>>();
      path.count = reader.get<int>();
      path.demand = reader.get<std::size_t>();
    }
  }
  return worst;
}

}  // namespace entcap
