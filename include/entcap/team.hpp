// Shares numbered units of work among threads, and among processes where there are several.
//
//   entcap::Team team;  // this process alone; Team(transport) for several
//   std::uint64_t handed = 0;
//   team.share({.next = [&]() -> std::optional<std::uint64_t> {
//                 if (handed == 100) return std::nullopt;
//                 return handed++;
//               },
//               .work = [](std::uint64_t unit, int) { return compute(unit); },
//               .collect = [](std::uint64_t unit, const std::string& result) { save(result); }});
//
// Every process of a team makes the same calls in the same order.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

namespace entcap {

/// Carries bytes between the processes of a team, in order. Never called from two threads at once.
class Transport {
 public:
  struct Message {
    int sender = 0;
    std::string bytes;
  };

  virtual ~Transport() = default;
  /// This process's number; 0 leads.
  virtual int rank() const = 0;
  virtual int size() const = 0;
  /// How many of the processes run on this machine.
  virtual int local_size() const = 0;
  /// Must not wait for the receiver.
  virtual void send(int receiver, std::string bytes) = 0;
  /// A message that has arrived, if any. Must not wait.
  virtual std::optional<Message> receive() = 0;
};

struct Job {
  /// Threads on each process; 0 for its share of the cores.
  int threads = 0;
  /// On the leader: the unit for a thread that has come free, or nothing to send that thread home.
  std::function<std::optional<std::uint64_t>()> next;
  /// On any process. `thread` is below Team::threads(), and runs one unit at a time.
  std::function<std::string(std::uint64_t unit, int thread)> work;
  /// On the leader, for each finished unit; never beside another call of it or of `next`.
  std::function<void(std::uint64_t unit, const std::string& result)> collect;
  /// Optional, on the leader, many times a second; never beside `collect` or `next`.
  std::function<void()> tick;
  /// Optional, polled on every process: true ends the job everywhere.
  std::function<bool()> should_stop;
  /// Optional, called on every process when the job ends early: makes `work` return soon.
  std::function<void()> cancel;
  /// Optional: called, beside `work`, with the results of the other processes.
  std::function<void(const std::string& result)> overhear;
};

class Team {
 public:
  Team() = default;
  explicit Team(std::unique_ptr<Transport> transport) : transport_(std::move(transport)) {}

  bool leads() const { return !transport_ || transport_->rank() == 0; }
  /// The number of processes.
  int size() const { return transport_ ? transport_->size() : 1; }
  /// How many of them run on this machine.
  int local_size() const { return transport_ ? transport_->local_size() : 1; }
  /// The threads that share() runs on this process when Job::threads is `wanted`.
  int threads(int wanted) const;

  /// Runs a job to its end. An exception on any process ends it and is thrown on all of them.
  void share(const Job& job);
  /// Returns the leader's `bytes` on every process.
  std::string broadcast(std::string bytes);

  /// On the leader: the time that all threads of all processes have spent in Job::work.
  double work_seconds() const { return work_seconds_; }

 private:
  std::unique_ptr<Transport> transport_;
  double work_seconds_ = 0;
};

}  // namespace entcap
