#pragma once

#include "entcap/error.hpp"
#include "network/sampler.hpp"

namespace entcap {

/// A random snapshot that draws a link only when it is asked for. A link's count depends on the key
/// and the link alone, so it does not matter who asks, or in what order.
class LazySnapshot {
 public:
  /// The links that are not `undrawn` in `given` keep their counts. Both objects must outlive this
  /// one.
  LazySnapshot(const SnapshotSampler& sampler, std::uint64_t key, const Snapshot* given = nullptr)
      : sampler_(&sampler), random_(key), given_(given != nullptr ? given->data() : nullptr) {}

  /// A snapshot that is drawn already, and must outlive this object.
  explicit LazySnapshot(const Snapshot& whole) : random_(0), given_(whole.data()), whole_(&whole) {}

  int operator[](std::size_t link) const {
    if (given_ != nullptr && given_[link] != undrawn) return given_[link];
    return sampler_->pairs(link, static_cast<double>(random_.bits_at(link) >> 11) * 0x1p-53);
  }

  /// Every link's count. They are drawn into `buffer` if need be, which may be the given snapshot.
  const Snapshot& whole(Snapshot& buffer) const {
    if (whole_ != nullptr) return *whole_;
    buffer.resize(sampler_->links());
    for (std::size_t link = 0; link < buffer.size(); ++link) buffer[link] = (*this)[link];
    return buffer;
  }
  /// The same snapshot, with every count drawn into `buffer` now.
  LazySnapshot drawn_into(Snapshot& buffer) const {
    const Snapshot& all = whole(buffer);
    LazySnapshot drawn = with(all);
    drawn.whole_ = &all;
    return drawn;
  }

  /// Whether it has a key.
  bool is_random() const { return sampler_ != nullptr; }
  /// Random numbers for whatever else there is to know of the link's pairs.
  QuickRandom random_for(std::size_t link) const {
    if (sampler_ == nullptr) throw Error("internal error: a snapshot has lost its random numbers");
    return QuickRandom(random_.bits_at(sampler_->links() + link));
  }

  /// The same draws, under other given counts.
  LazySnapshot with(const Snapshot& given) const {
    LazySnapshot changed = *this;
    changed.given_ = given.data();
    changed.whole_ = nullptr;
    return changed;
  }

  /// Drawn beside a plain snapshot, given that some path is up. Control variates pass over it.
  bool planted = false;

 private:
  const SnapshotSampler* sampler_ = nullptr;
  QuickRandom random_;
  const int* given_;
  const Snapshot* whole_ = nullptr;
};

/// From this many links on, it pays to draw only those that a search touches.
inline constexpr std::size_t lazy_links = 300;

}  // namespace entcap
