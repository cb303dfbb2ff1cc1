// Keeps the processes of a team in step. Every call of a team is made of meetings, at which each
// process tells the leader where it is and waits for the answer. A process that has failed goes
// to the end of its step and reports there, so no process ever waits for one that will not come.
#pragma once

#include <cstdint>
#include <exception>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "support/team/connection.hpp"
#include "support/team/failure.hpp"

namespace entcap {

/// Why a process has come to a meeting.
enum class Purpose : std::uint8_t { broadcast, comparison, job, end_of_step };

class Meetings {
 public:
  explicit Meetings(Transport& transport) : connection_(transport), arrivals_(connection_.size()) {}

  Connection& connection() { return connection_; }

  /// Returns the `bytes` of every process, by rank. Throws if another process has failed, or has
  /// come for another purpose. Only a step may call this, so that all end up at the step's end.
  std::vector<std::string> meet(Purpose purpose, std::string bytes = {});
  /// Team::run_together().
  void run_step(const std::function<void()>& step);

 private:
  struct Arrival {
    /// The number of steps that the process is in, with the one that it may be ending.
    int depth = 0;
    Purpose purpose = Purpose::broadcast;
    std::string bytes;
    std::optional<Failure> failure;

    void write(ByteWriter& writer) const;
    static Arrival read(ByteReader& reader);
  };

  struct Outcome {
    std::vector<std::string> bytes;
    std::optional<Failure> failure;

    void write(ByteWriter& writer) const;
    static Outcome read(ByteReader& reader);
  };

  Outcome attend(Arrival own);
  Outcome lead(Arrival own);
  /// The outcome of a meeting at which everyone has arrived.
  static Outcome decide(const std::vector<Arrival>& arrivals);
  Connection::Message wait_for(MessageKind kind);

  Connection connection_;
  int depth_ = 0;
  /// On the leader: the processes that wait for an answer, by rank.
  std::vector<std::optional<Arrival>> arrivals_;
};

}  // namespace entcap
