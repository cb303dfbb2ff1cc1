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
// Every process of a team makes the same calls in the same order, from one thread at a time. Each
// call waits for all of them. launcher.hpp gives the team of an MPI launcher.
#pragma once

#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "entcap/error.hpp"

namespace entcap {

/// Carries bytes between the processes of a team, in order. It is used only during a call of its
/// Team, and never from two threads at once. If send() or receive() throws, the team tells the
/// other processes where it still can, and that call and all later ones throw on each of them.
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
  /// A process that cannot send cannot report it. So during a call the processes send signs of
  /// life, and one that is silent for this many seconds counts as lost. Infinity turns this off,
  /// for a transport that notices a lost process itself. All processes must give the same value.
  virtual double silence_limit() const { return 20; }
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

/// One fact about a job that must be the same on every process, such as {"the seed", "1"}.
struct JobField {
  std::string name;
  std::string value;
};

/// The processes of a team were given different jobs.
class MismatchError : public InputError {
 public:
  MismatchError(const std::string& cause, std::string field, int rank)
      : InputError(cause), field_(std::move(field)), rank_(rank) {}

  /// The name of the first field that differs.
  const std::string& field() const { return field_; }
  /// The first process on which that field differs from the leader's.
  int rank() const { return rank_; }

 private:
  std::string field_;
  int rank_;
};

/// The process on which `error` arose, if a team has brought it here from another one.
std::optional<int> rank_of_origin(const std::exception& error);

class Meetings;

class Team {
 public:
  Team();
  explicit Team(std::unique_ptr<Transport> transport);
  Team(Team&&) noexcept;
  Team& operator=(Team&&) noexcept;
  ~Team();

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
  /// Compares entcap's release, and then `fields`, across the processes. Throws MismatchError on
  /// all of them, naming the first field and process that differ.
  void require_same(const std::vector<JobField>& fields);
  /// Runs `step` on every process, and throws on all of them if it throws on any. A process keeps
  /// its own exception; the others get its message in an InputError, if it is one, or in an Error.
  /// `step` may use the team: a process that waits there for one that has failed gets the error.
  void run_together(const std::function<void()>& step);
  /// False once the transport has failed. An error may then have missed some of the processes.
  bool connected() const;

  /// On the leader: the time that all threads of all processes have spent in Job::work.
  double work_seconds() const { return work_seconds_; }

 private:
  Meetings& meetings();

  std::unique_ptr<Transport> transport_;
  std::unique_ptr<Meetings> meetings_;
  double work_seconds_ = 0;
};

}  // namespace entcap
