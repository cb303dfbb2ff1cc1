#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <vector>

namespace entcap::factoring {

/// Memory for plain data that is freed in the reverse order of its use, as a recursion frees it.
class Arena {
 public:
  /// Frees, when destroyed, all that was allocated during its life.
  class Scope {
   public:
    explicit Scope(Arena& arena)
        : arena_(arena), used_(arena.used_), next_(arena.next_), end_(arena.end_) {}
    ~Scope() {
      arena_.used_ = used_;
      arena_.next_ = next_;
      arena_.end_ = end_;
    }
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;

   private:
    Arena& arena_;
    std::size_t used_;
    std::byte* next_;
    std::byte* end_;
  };

  Arena() { open_block(0); }

  /// Room for `count` values, not initialised.
  template <class Plain>
  Plain* make(std::size_t count = 1) {
    static_assert(alignof(Plain) <= 8);
    // NOLINTNEXTLINE(bugprone-sizeof-expression): the items may be pointers.
    const std::size_t bytes = (count * sizeof(Plain) + 7) & ~std::size_t{7};
    if (bytes > static_cast<std::size_t>(end_ - next_)) open_block(bytes);
    next_ += bytes;
    return reinterpret_cast<Plain*>(next_ - bytes);
  }

  template <class Plain>
  Plain* copy(const Plain* values, std::size_t count) {
    Plain* result = make<Plain>(count);
    std::copy_n(values, count, result);
    return result;
  }

  /// The bytes in use, rounded up to whole blocks.
  std::size_t size() const { return used_ == 0 ? 0 : blocks_[used_ - 1].total; }

 private:
  struct Block {
    std::unique_ptr<std::byte[]> bytes;
    std::size_t size = 0;
    std::size_t total = 0;
  };

  [[gnu::noinline]] void open_block(std::size_t least) {
    if (used_ == blocks_.size()) blocks_.emplace_back();
    Block& block = blocks_[used_];
    if (block.size == 0 || block.size < least) {
      block.size = std::max<std::size_t>(least, 1 << 18);
      block.bytes.reset(new std::byte[block.size]);
    }
    block.total = size() + block.size;
    ++used_;
    next_ = block.bytes.get();
    end_ = next_ + block.size;
  }

  std::vector<Block> blocks_;
  std::size_t used_ = 0;
  std::byte* next_ = nullptr;
  std::byte* end_ = nullptr;
};

}  // namespace entcap::factoring
