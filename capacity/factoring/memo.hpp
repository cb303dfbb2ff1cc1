#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "support/deadline.hpp"
#include "support/hash.hpp"
#include "support/range.hpp"

namespace entcap::factoring {

/// The values of pieces, shared by all threads without locks. It grows up to its limit, and then
/// forgets the entries that were cheapest to compute. A lookup may miss what was stored, but never
/// returns what was not: an entry that two threads tore fails its check.
class Memo {
 public:
  static constexpr int finest = 1023;

  struct Entry {
    Range value;
    /// How far the piece was refined, up to `finest` for all the way.
    int fineness = finest;
  };

  explicit Memo(std::size_t byte_limit);
  ~Memo();
  Memo(const Memo&) = delete;
  Memo& operator=(const Memo&) = delete;

  std::optional<Entry> find(const Key& key) const;
  /// `work` is what the value cost, in any unit. If the table must grow, and the deadline passes
  /// meanwhile, the entries not yet moved are forgotten.
  void store(const Key& key, const Entry& entry, std::uint64_t work, const Deadline& deadline);

 private:
  struct Slot;
  struct Table {
    Slot* slots = nullptr;
    std::size_t size = 0;
  };

  bool allocate(Table& table, std::size_t size);
  void grow(const Table* full, const Deadline& deadline);

  std::size_t byte_limit_;
  std::array<Table, 32> tables_;
  std::atomic<const Table*> current_{nullptr};
  alignas(64) std::atomic<std::size_t> filled_{0};
  std::atomic_flag growing_;
};

}  // namespace entcap::factoring
