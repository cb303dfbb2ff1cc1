#include "support/team/connection.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "support/team/failure.hpp"

namespace entcap {
namespace {

/// The first byte of every message. It must change whenever the messages that come before the
/// comparison of releases do.
constexpr char protocol_mark = '\xe1';
constexpr int tries_to_report = 3;
constexpr double signs_in_a_limit = 5;
/// A longer gap between two polls means that this process was busy or suspended, and says nothing
/// about the others.
constexpr double longest_counted_gap = 0.05;

std::string framed(MessageKind kind, std::string_view body) {
  return std::string{protocol_mark, static_cast<char>(kind)}.append(body);
}

}  // namespace

Connection::Watch::Watch(Connection& connection) : connection_(connection) {
  if (!std::isfinite(connection.silence_limit_)) return;
  std::fill(connection.last_heard_.begin(), connection.last_heard_.end(), std::nullopt);
  for (const int peer : connection.peers_) connection.send(peer, MessageKind::call_begun);
  const auto send_signs_of_life = [this] {
    const std::chrono::duration<double> interval(
        std::min(connection_.silence_limit_ / signs_in_a_limit, 60.0));
    std::unique_lock lock(connection_.mutex_);
    while (!ended_.wait_for(lock, interval, [this] { return over_; }) && !connection_.failure_) {
      // A peer may have just ended the call and hung up, so a sign that is lost is no failure.
      for (const int peer : connection_.peers_) {
        connection_.try_to_send(peer, MessageKind::sign_of_life, {});
      }
    }
  };
  try {
    thread_ = std::thread(send_signs_of_life);
  } catch (...) {
    connection.fail(std::current_exception());
    throw;
  }
}

Connection::Watch::~Watch() {
  if (!thread_.joinable()) return;
  std::unique_lock lock(connection_.mutex_);
  over_ = true;
  lock.unlock();
  ended_.notify_one();
  thread_.join();
}

Connection::Connection(Transport& transport)
    : transport_(transport),
      rank_(transport.rank()),
      size_(transport.size()),
      silence_limit_(transport.silence_limit()),
      last_heard_(size_) {
  if (rank_ != 0) peers_.push_back(0);
  for (int rank = 1; rank_ == 0 && rank < size_; ++rank) peers_.push_back(rank);
}

void Connection::send(int receiver, MessageKind kind, std::string_view body) {
  const std::lock_guard lock(mutex_);
  if (failure_) std::rethrow_exception(failure_);
  try {
    transport_.send(receiver, framed(kind, body));
  } catch (...) {
    give_up(std::current_exception());
    throw;
  }
}

std::optional<Connection::Message> Connection::receive() {
  const std::lock_guard lock(mutex_);
  if (failure_) std::rethrow_exception(failure_);
  try {
    std::optional<Message> message = next_message();
    if (!message) check_for_silence();
    return message;
  } catch (...) {
    give_up(std::current_exception());
    throw;
  }
}

void Connection::fail(const std::exception_ptr& cause) {
  const std::lock_guard lock(mutex_);
  if (!failure_) give_up(cause);
}

bool Connection::failed() const {
  const std::lock_guard lock(mutex_);
  return failure_ != nullptr;
}

std::optional<Connection::Message> Connection::next_message() {
  while (std::optional<Transport::Message> arrived = transport_.receive()) {
    const std::string& bytes = arrived->bytes;
    if (bytes.size() < 2 || bytes[0] != protocol_mark) {
      throw Error(fmt::format("rank {} runs another release of entcap, or its message is damaged",
                              arrived->sender));
    }
    Message message{arrived->sender, static_cast<MessageKind>(bytes[1]), bytes.substr(2)};
    std::optional<double>& heard = last_heard_.at(message.sender);
    if (heard || message.kind == MessageKind::call_begun) heard = listened_;
    if (message.kind == MessageKind::connection_failed) {
      std::rethrow_exception(ByteReader(message.body).get<Failure>().exception());
    }
    if (message.kind != MessageKind::call_begun && message.kind != MessageKind::sign_of_life) {
      return message;
    }
  }
  return std::nullopt;
}

void Connection::check_for_silence() {
  const Clock::time_point now = Clock::now();
  listened_ +=
      std::min(longest_counted_gap, std::chrono::duration<double>(now - last_poll_).count());
  last_poll_ = now;
  for (const int peer : peers_) {
    if (listened_ - last_heard_[peer].value_or(listened_) <= silence_limit_) continue;
    throw Error(fmt::format("rank {} has sent nothing for {} s, so it counts as lost", peer,
                            silence_limit_));
  }
}

void Connection::give_up(const std::exception_ptr& cause) {
  failure_ = cause;
  const Failure failure = Failure::of(cause, rank_);
  // Any other process than the leader can have heard of a remote failure only from the leader.
  if (rank_ != 0 && failure.rank != rank_) return;
  const std::string body = ByteWriter().put(failure).take();
  for (const int peer : peers_) {
    for (int tries = 0; tries < tries_to_report && peer != failure.rank; ++tries) {
      if (try_to_send(peer, MessageKind::connection_failed, body)) break;
    }
  }
}

bool Connection::try_to_send(int receiver, MessageKind kind, std::string_view body) {
  try {
    transport_.send(receiver, framed(kind, body));
    return true;
  } catch (...) {
    return false;
  }
}

}  // namespace entcap
