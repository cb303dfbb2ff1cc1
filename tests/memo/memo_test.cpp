// The memo under threads that store and find at once. `scripts/test --sanitize-threads` runs this
// under ThreadSanitizer. Usage: test_memo growth|free_growth|contention|limit
#include "capacity/factoring/memo.hpp"

#include <fmt/format.h>

#include <atomic>
#include <cstdint>
#include <functional>
#include <latch>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

namespace {

using entcap::factoring::Memo;

constexpr int threads = 4;

void require(bool holds, const std::string& fault) {
  if (!holds) throw std::runtime_error(fault);
}

/// Runs `work` on every thread, from a common start.
void on_all_threads(const std::function<void(int thread)>& work) {
  std::latch start(threads);
  std::vector<std::jthread> running;
  running.reserve(threads);
  for (int thread = 0; thread < threads; ++thread) {
    running.emplace_back([&, thread] {
      start.arrive_and_wait();
      work(thread);
    });
  }
}

/// A memo of numbered pieces. A value follows from the piece and the fineness, so every lookup can
/// tell an entry that was stored from a mixture of two.
class CheckedMemo {
 public:
  explicit CheckedMemo(std::size_t byte_limit) : memo_(byte_limit) {}

  void store(std::uint64_t piece, int fineness, std::uint64_t work = 1) {
    memo_.store(key_of(piece), {value_of(piece, fineness), fineness}, work, never_);
  }

  bool find(std::uint64_t piece) {
    const std::optional<Memo::Entry> entry = memo_.find(key_of(piece));
    if (!entry) return false;
    const entcap::Range stored = value_of(piece, entry->fineness);
    if (entry->value.lower != stored.lower || entry->value.upper != stored.upper) ++wrong_;
    return true;
  }

  std::uint64_t count_found(std::uint64_t first, std::uint64_t end) {
    std::uint64_t found = 0;
    for (std::uint64_t piece = first; piece < end; ++piece) found += find(piece) ? 1 : 0;
    return found;
  }

  void require_no_wrong_entry() const {
    require(wrong_ == 0, fmt::format("{} lookups gave what was never stored", wrong_.load()));
  }

 private:
  static entcap::Key key_of(std::uint64_t piece) {
    entcap::Key key;
    key.add(piece);
    return key;
  }

  static entcap::Range value_of(std::uint64_t piece, int fineness) {
    const auto lower = static_cast<double>(entcap::mix(piece, fineness));
    return {lower, 1.7 * lower};
  }

  const entcap::Deadline never_;
  Memo memo_;
  std::atomic<std::uint64_t> wrong_{0};
};

/// The first table has at most 4,096 slots, so it grows several times while the threads use it.
/// Each round adds a quarter, so that no table overflows while a thread that moves one is held up.
void growth() {
  CheckedMemo memo(std::size_t{64} << 20);
  std::uint64_t pieces = 0;
  while (pieces < 200'000) {
    const std::uint64_t first = pieces;
    pieces += pieces / 4 + 100;
    on_all_threads([&](int thread) {
      for (std::uint64_t piece = first + thread; piece < pieces; piece += threads) {
        memo.store(piece, Memo::finest);
        memo.find(piece + 1);
        memo.find(piece / 2);
      }
    });
  }
  // A few are lost to full buckets.
  const std::uint64_t kept = memo.count_found(0, pieces);
  require(kept > pieces / 10 * 9, fmt::format("only {} of {} entries were kept", kept, pieces));
  require(memo.count_found(pieces, 2 * pieces) == 0, "a piece was found that was never stored");
  memo.require_no_wrong_entry();
}

/// The threads do not wait for one another, so some fill a table while another is still moving into
/// it.
void free_growth() {
  constexpr std::uint64_t pieces = 200'000;
  CheckedMemo memo(std::size_t{64} << 20);
  on_all_threads([&](int thread) {
    for (std::uint64_t piece = thread; piece < pieces; piece += threads) {
      memo.store(piece, Memo::finest);
      memo.find(piece + 1);
      memo.find(piece / 2);
    }
  });
  // A thread that is held up while it moves a table delays the next growth, and entries are lost
  // meanwhile. So how many were kept is asked only after a second pass, which has no such race.
  for (std::uint64_t piece = 0; piece < pieces; ++piece) {
    if (!memo.find(piece)) memo.store(piece, Memo::finest);
  }
  const std::uint64_t kept = memo.count_found(0, pieces);
  require(kept > pieces / 2, fmt::format("only {} of {} entries were kept", kept, pieces));
  require(memo.count_found(pieces, 2 * pieces) == 0, "a piece was found that was never stored");
  memo.require_no_wrong_entry();
}

/// All threads rewrite the same few slots, which tears entries.
void contention() {
  constexpr std::uint64_t pieces = 3;
  CheckedMemo memo(0);
  std::atomic<std::uint64_t> found{0};
  on_all_threads([&](int thread) {
    std::uint64_t own = 0;
    for (int turn = 0; turn < 2'000'000; ++turn) {
      memo.store(turn % pieces, (turn + 100 * thread) % Memo::finest);
      own += memo.count_found(0, pieces);
    }
    found += own;
  });
  require(found > 0, "no lookup found anything");
  memo.require_no_wrong_entry();
}

/// A flood of cheap entries neither takes the table past its limit nor drives out the costly ones.
void limit() {
  constexpr std::size_t byte_limit = 100'000;
  constexpr std::size_t entry_bytes = 32;
  constexpr std::uint64_t costly = 50;
  constexpr std::uint64_t pieces = 100'000;
  CheckedMemo memo(byte_limit);
  const auto flood = [&](std::uint64_t first, std::uint64_t end) {
    on_all_threads([&](int thread) {
      for (std::uint64_t piece = first + thread; piece < end; piece += threads) {
        memo.store(piece, thread);
        memo.find(piece - 1);
      }
    });
  };
  flood(costly, pieces / 2);
  for (std::uint64_t piece = 0; piece < costly; ++piece) memo.store(piece, Memo::finest, 1 << 20);
  flood(pieces / 2, pieces);
  require(memo.count_found(0, costly) == costly, "a costly entry gave way to a cheap one");
  require(memo.count_found(0, pieces) <= byte_limit / entry_bytes, "the table outgrew its limit");
  memo.require_no_wrong_entry();
}

}  // namespace

int main(int argc, char** argv) try {
  const std::string name = argc == 2 ? argv[1] : "";
  if (name == "growth") {
    growth();
  } else if (name == "free_growth") {
    free_growth();
  } else if (name == "contention") {
    contention();
  } else {
    require(name == "limit", "name a case: growth, free_growth, contention or limit");
    limit();
  }
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
