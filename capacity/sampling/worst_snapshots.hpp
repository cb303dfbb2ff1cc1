// The snapshots on which a policy has lost most so far.
#pragma once

#include <vector>

#include "entcap/routing.hpp"
#include "support/bytes.hpp"

namespace entcap {

class WorstSnapshots {
 public:
  struct Entry {
    double loss = 0;
    Snapshot snapshot;
    /// The policy's. Only their links, counts and demands pass through write() and read().
    std::vector<Path> paths;
  };

  WorstSnapshots() = default;
  explicit WorstSnapshots(std::size_t most) : most_(most) {}

  /// Whether add() might keep a snapshot on which the policy gets `policy` and could get `optimum`.
  bool wants(double policy, double optimum) const;
  void add(Entry entry);
  void operator+=(const WorstSnapshots& other);
  const std::vector<Entry>& entries() const { return entries_; }

  void write(ByteWriter& writer) const;
  static WorstSnapshots read(ByteReader& reader);

 private:
  std::size_t most_ = 0;
  std::vector<Entry> entries_;
};

}  // namespace entcap
