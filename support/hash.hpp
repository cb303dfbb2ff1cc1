#pragma once

#include <bit>
#include <cstdint>
#include <string_view>
#include <utility>

namespace entcap {

/// Mixes two words into one: the halves of their 128-bit product, folded.
inline std::uint64_t mix(std::uint64_t a, std::uint64_t b) {
  __extension__ using Wide = unsigned __int128;
  const Wide product = static_cast<Wide>(a ^ 0x9e3779b97f4a7c15) * (b ^ 0xd1b54a32d192ed03);
  return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
}

/// FNV-1a: a checksum against damage, not against forgery.
inline std::uint64_t checksum(std::string_view bytes) {
  std::uint64_t sum = 0xcbf29ce484222325;
  for (const char byte : bytes) sum = (sum ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  return sum;
}

/// A 128-bit hash of a multiset of words: the order of add() does not matter.
struct Key {
  std::uint64_t first = 0;
  std::uint64_t second = 0;

  void add(std::uint64_t word) {
    const std::uint64_t mixed = mix(word, std::rotl(word, 32));
    first += mixed;
    second += mix(mixed, word);
  }
  bool operator<(const Key& other) const {
    return std::pair(first, second) < std::pair(other.first, other.second);
  }
};

}  // namespace entcap
