#include "capacity/factoring/memo.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <bit>
#include <new>

namespace entcap::factoring {
namespace {

/// A lookup reads a cache line or two, and has some choice of what to forget.
constexpr std::size_t bucket_size = 4;
/// Small runs then touch little memory, and large ones copy seldom.
constexpr std::size_t first_size = 1024;
constexpr std::size_t growth = 4;
/// One entry in this many is counted, so that threads seldom write to the counter.
constexpr std::uint64_t counted_one_in = 32;

/// The key's low 16 bits give way to the fineness and to the logarithm of the work.
constexpr std::uint64_t note_mask = 0xffff;
constexpr int work_bits = 6;

struct Record {
  std::uint64_t first = 0;
  std::uint64_t second = 0;
  std::uint64_t lower = 0;
  std::uint64_t upper = 0;

  bool holds(const Key& key) const {
    return first == key.first && (second ^ key.second) <= note_mask;
  }
  /// 0 for an empty slot.
  std::uint64_t work() const { return second & ((1 << work_bits) - 1); }
};

/// Stored with the key mixed into the other words, so that words of two records do not pass.
std::uint64_t check_word(const Record& record) {
  return record.lower ^ std::rotl(record.upper, 32) ^ record.second;
}

}  // namespace

struct Memo::Slot {
  std::atomic<std::uint64_t> words[4];

  Record read() const {
    const auto word = [this](int i) { return words[i].load(std::memory_order_relaxed); };
    Record record{word(0), word(1), word(2), word(3)};
    record.first ^= check_word(record);
    return record;
  }
  void write(const Record& record) {
    const std::uint64_t values[] = {record.first ^ check_word(record), record.second, record.lower,
                                    record.upper};
    for (int i = 0; i < 4; ++i) words[i].store(values[i], std::memory_order_relaxed);
  }

  static Slot* bucket(const Table& table, std::uint64_t hash) {
    __extension__ using Wide = unsigned __int128;
    const auto index = static_cast<std::size_t>(Wide{hash} * (table.size / bucket_size) >> 64);
    return table.slots + index * bucket_size;
  }

  /// Says whether the record took an empty slot.
  static bool place(const Table& table, const Record& record) {
    Slot* slots = bucket(table, record.first);
    Slot* victim = slots;
    std::uint64_t least = UINT64_MAX;
    for (Slot* slot = slots; slot != slots + bucket_size && least != 0; ++slot) {
      const Record old = slot->read();
      if (old.holds({record.first, record.second})) return slot->write(record), false;
      if (old.work() < least) {
        least = old.work();
        victim = slot;
      }
    }
    victim->write(record);
    return least == 0;
  }
};

Memo::Memo(std::size_t byte_limit) : byte_limit_(byte_limit) {
  // The sizes are the last one divided by powers of `growth`. The last two tables are in memory
  // together for a moment.
  std::size_t size = byte_limit_ / sizeof(Slot) / (growth + 1) * growth;
  while (size > growth * first_size) size /= growth;
  if (!allocate(tables_[0], std::max(size, 16 * bucket_size))) throw std::bad_alloc();
  current_ = tables_.data();
}

Memo::~Memo() {
  for (const Table& table : tables_) {
    if (table.slots != nullptr) ::munmap(table.slots, table.size * sizeof(Slot));
  }
}

bool Memo::allocate(Table& table, std::size_t size) {
  const std::size_t bytes = size * sizeof(Slot);
  void* memory = ::mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) return false;

#ifdef MADV_HUGEPAGE
  ::madvise(memory, bytes, MADV_HUGEPAGE);
#endif
  table = {static_cast<Slot*>(memory), size};
  return true;
}

std::optional<Memo::Entry> Memo::find(const Key& key) const {
  const Slot* slots = Slot::bucket(*current_.load(std::memory_order_acquire), key.first);
  __builtin_prefetch(slots + bucket_size - 1);
  for (const Slot* slot = slots; slot != slots + bucket_size; ++slot) {
    const Record record = slot->read();
    if (record.work() == 0) break;
    if (!record.holds(key)) continue;
    return Entry{{std::bit_cast<double>(record.lower), std::bit_cast<double>(record.upper)},
                 static_cast<int>((record.second & note_mask) >> work_bits)};
  }
  return std::nullopt;
}

void Memo::store(const Key& key, const Entry& entry, std::uint64_t work, const Deadline& deadline) {
  const std::uint64_t note = (entry.fineness << work_bits) | std::bit_width(work | 1);
  const Table* table = current_.load(std::memory_order_acquire);
  const bool added = Slot::place(*table, {key.first, (key.second & ~note_mask) | note,
                                          std::bit_cast<std::uint64_t>(entry.value.lower),
                                          std::bit_cast<std::uint64_t>(entry.value.upper)});
  if (!added || key.first % counted_one_in != 0) return;
  if ((filled_ += counted_one_in) > table->size / 2) grow(table, deadline);
}

/// The other threads go on meanwhile, and only miss the entries that have not yet moved. The old
/// table stays mapped, as zeros, since they may still be reading it.
void Memo::grow(const Table* full, const Deadline& deadline) {
  if ((growth + 1) * full->size * sizeof(Slot) > byte_limit_ || growing_.test_and_set()) return;
  if (full == current_) {
    Table& larger = tables_[full - tables_.data() + 1];
    // If the system has no more to give, the flag stays set and the table keeps its size.
    if (!allocate(larger, growth * full->size)) return;
    current_ = &larger;
    for (const Slot* slot = full->slots; slot != full->slots + full->size; ++slot) {
      if ((slot - full->slots) % 65536 == 0 && deadline.passed()) break;
      const Record record = slot->read();
      if (record.work() != 0) Slot::place(larger, record);
    }
    ::madvise(full->slots, full->size * sizeof(Slot), MADV_DONTNEED);
  }
  growing_.clear();
  // The others may have filled the new table meanwhile, and a full table never asks to grow.
  if (const Table* now = current_; filled_ > now->size / 2) grow(now, deadline);
}

}  // namespace entcap::factoring
