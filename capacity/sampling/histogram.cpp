#include "capacity/sampling/histogram.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace entcap {
namespace {

constexpr std::size_t most_values = 2000;
constexpr double coarse_bins = 200;
/// One capacity, summed in another order, differs in these bits.
constexpr int ignored_bits = 14;
/// A smaller remainder is the rounding of the other probabilities.
constexpr double least_remainder = 1e-13;

}  // namespace

void Histogram::add(const CapacityBin& bin) {
  if (bin.capacity == 0 || bin.probability == 0) return;
  const auto bits = std::bit_cast<std::uint64_t>(bin.capacity);
  const std::uint64_t key = coarse_ ? static_cast<std::uint64_t>(std::min(
                                          coarse_bins - 1, coarse_bins * bin.capacity / ceiling_))
                                    : (bits + (1 << (ignored_bits - 1))) >> ignored_bits;
  const auto [place, added] = bins_.try_emplace(key, bin);
  if (!added) {
    CapacityBin& sum = place->second;
    sum.low = std::min(sum.low, bin.low);
    sum.high = std::max(sum.high, bin.high);
    sum.probability += bin.probability;
    sum.capacity += (bin.capacity - sum.capacity) * (bin.probability / sum.probability);
  }
  if (bins_.size() > most_values) coarsen();
}

void Histogram::coarsen() {
  if (std::exchange(coarse_, true)) return;
  for (const auto& [key, bin] : std::exchange(bins_, {})) add(bin);
}

void Histogram::operator+=(const Histogram& other) {
  ceiling_ = other.ceiling_;
  if (other.coarse_) coarsen();
  for (const auto& [key, bin] : other.bins_) add(bin);
}

std::vector<CapacityBin> Histogram::bins(double factor) const {
  std::vector<CapacityBin> result{{.probability = 1}};
  for (auto [key, bin] : bins_) {
    bin.probability *= factor;
    result.front().probability -= bin.probability;
    result.push_back(bin);
  }
  if (result.front().probability < least_remainder) result.erase(result.begin());
  return result;
}

void Histogram::write(ByteWriter& writer) const {
  writer.put(ceiling_).put(coarse_).put(bins_.size());
  for (const auto& [key, bin] : bins_) writer.put(bin);
}

Histogram Histogram::read(ByteReader& reader) {
  Histogram histogram(reader.get<double>());
  histogram.coarse_ = reader.get<bool>();
  for (auto left = reader.get<std::size_t>(); left > 0; --left) {
    histogram.add(reader.get<CapacityBin>());
  }
  return histogram;
}

}  // namespace entcap
