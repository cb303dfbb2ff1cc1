// A Transport made safe to rely on: any thread may use it, and its failure on one process becomes
// an exception on all. Messages go only between the leader and each of the other processes.
#pragma once

#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <exception>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <thread>
#include <vector>

#include "entcap/team.hpp"

namespace entcap {

/// Polling more often takes a noticeable share of a core from the work.
inline constexpr auto poll_interval = std::chrono::milliseconds(1);

enum class MessageKind : std::uint8_t {
  // The connection handles these itself. They go either way.
  call_begun,
  sign_of_life,
  connection_failed,

  // These make up a meeting.
  arrival,  ///< To the leader: the sender has reached a call of the team.
  outcome,  ///< From the leader: what every process brought, or a failure.

  // These make up a job.
  request,       ///< To the leader: a thread is free.
  result,        ///< To the leader: a unit and its result.
  process_done,  ///< To the leader: every thread has finished, after so many seconds of work.
  unit,          ///< From the leader: the answer to a request, which is empty if no unit is left.
  other_result,  ///< From the leader: another process's result.
  job_done,      ///< From the leader: every process is done.
  stop,          ///< Either way: the job is to end early.
};

class Connection {
 public:
  struct Message {
    int sender = 0;
    MessageKind kind = MessageKind::stop;
    std::string body;
  };

  /// For as long as it lives, this process sends signs of life, and expects them of each process
  /// that has begun the same call. Between calls a process may be silent for as long as it likes.
  class Watch {
   public:
    explicit Watch(Connection& connection);
    ~Watch();
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;

   private:
    Connection& connection_;
    std::condition_variable ended_;
    bool over_ = false;
    std::thread thread_;
  };

  /// The transport must outlive the connection.
  explicit Connection(Transport& transport);

  int rank() const { return rank_; }
  int size() const { return size_; }
  /// The processes that this one talks to: all others for the leader, and else the leader.
  const std::vector<int>& peers() const { return peers_; }

  /// Neither of these waits. Once the connection has failed, both throw the cause.
  void send(int receiver, MessageKind kind, std::string_view body = {});
  std::optional<Message> receive();

  /// Gives up the connection for good, and tries to tell the other processes why.
  void fail(const std::exception_ptr& cause);
  bool failed() const;

 private:
  using Clock = std::chrono::steady_clock;

  // These expect the mutex to be held.
  std::optional<Message> next_message();
  void check_for_silence();
  void give_up(const std::exception_ptr& cause);
  bool try_to_send(int receiver, MessageKind kind, std::string_view body);

  Transport& transport_;
  int rank_;
  int size_;
  double silence_limit_;
  std::vector<int> peers_;
  mutable std::mutex mutex_;
  std::exception_ptr failure_;
  /// The seconds that this process has spent listening in vain, and when it last did so.
  double listened_ = 0;
  Clock::time_point last_poll_;
  /// For each process that has begun this call, the value of `listened_` at its last message.
  std::vector<std::optional<double>> last_heard_;
};

}  // namespace entcap
