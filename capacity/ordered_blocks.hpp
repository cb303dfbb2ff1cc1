#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>

#include "capacity/checkpoint.hpp"
#include "support/bytes.hpp"

namespace entcap {

/// The total of the first `count` blocks.
template <class Sums>
struct SummedBlocks {
  std::uint64_t count = 0;
  Sums total{};

  static auto members(auto& self) { return std::tie(self.count, self.total); }
};

/// Sums numbered blocks of work in the order of their numbers, whoever computes them and whenever,
/// so that the digits depend on neither. `Sums` has `+=`, and a ByteWriter takes it.
template <class Sums>
struct OrderedBlocks {
  std::uint64_t count = 0;
  /// Gives nothing if the deadline cut the block short.
  std::function<std::optional<Sums>(std::uint64_t block, int thread)> work;
  /// Sees each new total, and says whether more is wanted.
  std::function<bool(const Sums& total)> wants_more;
  /// Optional, many times a second.
  std::function<void()> tick;

  /// Adds blocks to `done`, on the leader, and has `checkpoint` save it if there is one.
  void sum(const Run& run, SummedBlocks<Sums>& done, Checkpoint* checkpoint = nullptr) const {
    std::uint64_t& merged = done.count;
    Sums& total = done.total;
    bool enough = false;
    std::uint64_t handed = merged;
    std::map<std::uint64_t, Sums> early;

    Job job = run.job();
    job.tick = tick;
    job.next = [&] { return enough || handed >= count ? std::nullopt : std::optional(handed++); };
    job.work = [&](std::uint64_t block, int thread) {
      const std::optional<Sums> sums = work(block, thread);
      return sums ? ByteWriter().put(*sums).take() : "";
    };
    job.collect = [&](std::uint64_t block, const std::string& result) {
      if (!result.empty()) early.emplace(block, ByteReader(result).get<Sums>());
      for (; !enough && early.contains(merged); early.erase(merged++)) {
        total += early.at(merged);
        enough = !wants_more(total);
      }
      if (checkpoint != nullptr) checkpoint->save_if_due();
    };
    run.team.share(job);
    if (checkpoint != nullptr) checkpoint->save();
  }
};

}  // namespace entcap
