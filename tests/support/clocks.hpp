#pragma once

#include <atomic>
#include <functional>
#include <memory>

namespace entcap::test {

/// A clock that moves on by `tick` seconds whenever it is read. A time limit then counts work, on a
/// machine of any speed.
inline std::function<double()> ticking_clock(double tick) {
  return [tick, reads = std::make_shared<std::atomic<long>>()] {
    return tick * static_cast<double>(++*reads);
  };
}

}  // namespace entcap::test
