#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "support/hash.hpp"

namespace entcap::factoring {

/// A set of small numbers. With one word, each operation is an instruction or two that every
/// x86-64 and ARM processor has.
template <int Words>
class BitSet {
 public:
  static constexpr int capacity = 64 * Words;

  /// Walks over a copy, so the set may change meanwhile.
  struct Iterator {
    std::array<std::uint64_t, Words> rest;
    int at = 0;

    int operator*() const { return 64 * word() + __builtin_ctzll(rest[word()]); }
    void operator++() { rest[word()] &= rest[word()] - 1; }
    bool operator!=(std::nullptr_t) {
      while (word() < Words - 1 && rest[word()] == 0) ++at;
      return rest[word()] != 0;
    }
    int word() const { return Words == 1 ? 0 : at; }
  };
  Iterator begin() const { return {words_}; }
  std::nullptr_t end() const { return nullptr; }

  void insert(int i) { words_[word(i)] |= bit(i); }
  void erase(int i) { words_[word(i)] &= ~bit(i); }
  void assign(int i, bool member) {
    words_[word(i)] = (words_[word(i)] & ~bit(i)) | (std::uint64_t{member} << (i & 63));
  }
  bool has(int i) const { return (words_[word(i)] & bit(i)) != 0; }

  bool any() const {
    std::uint64_t all = 0;
    for (const std::uint64_t bits : words_) all |= bits;
    return all != 0;
  }
  /// Differs between sets, but for chance.
  std::uint64_t digest() const {
    std::uint64_t mixed = 0;
    for (const std::uint64_t bits : words_) mixed = mix(mixed + 1, bits);
    return mixed;
  }
  bool several() const { return without_first().any(); }
  /// The set must not be empty.
  int first() const {
    const int w = first_word();
    return 64 * w + __builtin_ctzll(words_[w]);
  }
  void drop_first() {
    std::uint64_t& bits = words_[first_word()];
    bits &= bits - 1;
  }
  BitSet without_first() const {
    BitSet rest = *this;
    rest.drop_first();
    return rest;
  }

  BitSet& operator|=(const BitSet& other) { return *this = *this | other; }
  BitSet& operator&=(const BitSet& other) { return *this = *this & other; }
  BitSet& operator^=(const BitSet& other) { return *this = *this ^ other; }
  BitSet& operator-=(const BitSet& other) { return *this = *this - other; }
  friend BitSet operator|(BitSet a, const BitSet& b) {
    for (int w = 0; w < Words; ++w) a.words_[w] |= b.words_[w];
    return a;
  }
  friend BitSet operator&(BitSet a, const BitSet& b) {
    for (int w = 0; w < Words; ++w) a.words_[w] &= b.words_[w];
    return a;
  }
  friend BitSet operator^(BitSet a, const BitSet& b) {
    for (int w = 0; w < Words; ++w) a.words_[w] ^= b.words_[w];
    return a;
  }
  friend BitSet operator-(BitSet a, const BitSet& b) {
    for (int w = 0; w < Words; ++w) a.words_[w] &= ~b.words_[w];
    return a;
  }
  bool operator==(const BitSet& other) const { return !(*this ^ other).any(); }

 private:
  static int word(int i) { return Words == 1 ? 0 : i >> 6; }
  static std::uint64_t bit(int i) { return std::uint64_t{1} << (i & 63); }
  int first_word() const {
    int w = 0;
    while (w < Words - 1 && words_[w] == 0) ++w;
    return w;
  }

  std::array<std::uint64_t, Words> words_{};
};

}  // namespace entcap::factoring
