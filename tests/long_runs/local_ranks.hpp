// A team whose processes are played by threads, over a transport that a test can break.
#pragma once

#include <deque>
#include <functional>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "entcap/team.hpp"

namespace entcap::test {

/// Each hook is called with the rank that is about to use the transport, and may throw.
struct TransportHooks {
  std::function<void(int rank, std::string& bytes)> before_send;
  std::function<void(int rank)> before_receive;
  double silence_limit = 20;
};

struct Mailboxes {
  std::mutex mutex;
  std::vector<std::deque<Transport::Message>> boxes;
  TransportHooks hooks;
};

class LocalTransport : public Transport {
 public:
  LocalTransport(Mailboxes& mail, int rank) : mail_(mail), rank_(rank) {}

  int rank() const override { return rank_; }
  int size() const override { return static_cast<int>(mail_.boxes.size()); }
  int local_size() const override { return size(); }
  double silence_limit() const override { return mail_.hooks.silence_limit; }
  void send(int receiver, std::string bytes) override {
    const std::lock_guard lock(mail_.mutex);
    if (mail_.hooks.before_send) mail_.hooks.before_send(rank_, bytes);
    mail_.boxes[receiver].push_back({rank_, std::move(bytes)});
  }
  std::optional<Message> receive() override {
    const std::lock_guard lock(mail_.mutex);
    if (mail_.hooks.before_receive) mail_.hooks.before_receive(rank_);
    if (mail_.boxes[rank_].empty()) return std::nullopt;
    const Message first = mail_.boxes[rank_].front();
    mail_.boxes[rank_].pop_front();
    return first;
  }

 private:
  Mailboxes& mail_;
  int rank_;
};

/// Runs `body` on `count` ranks. Returns how it ended on each: "" if it returned, and else the
/// exception's message, after "input: " for an InputError.
inline std::vector<std::string> on_ranks(int count,
                                         const std::function<void(Team&, int rank)>& body,
                                         const TransportHooks& hooks = {}) {
  Mailboxes mail{.hooks = hooks};
  mail.boxes.resize(count);
  std::vector<std::string> endings(count);
  std::vector<std::thread> ranks;
  ranks.reserve(count);
  for (int rank = 0; rank < count; ++rank) {
    ranks.emplace_back([&, rank] {
      try {
        Team team(std::make_unique<LocalTransport>(mail, rank));
        body(team, rank);
      } catch (const InputError& error) {
        endings[rank] = std::string("input: ") + error.what();
      } catch (const std::exception& error) {
        endings[rank] = error.what();
      } catch (...) {
        endings[rank] = "an exception of an unknown type was thrown";
      }
    });
  }
  for (std::thread& rank : ranks) rank.join();
  return endings;
}

inline std::vector<std::string> on_all(int count, const std::string& ending) {
  return std::vector<std::string>(count, ending);
}

/// A job that never runs out of units.
inline Job endless_job() {
  return {.next = [] { return std::optional<std::uint64_t>(0); },
          .work = [](std::uint64_t, int) { return std::string(); },
          .collect = [](std::uint64_t, const std::string&) {}};
}

}  // namespace entcap::test
