#include "support/team/meetings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <thread>

namespace entcap {
namespace {

const char* activity(Purpose purpose) {
  switch (purpose) {
    case Purpose::broadcast:
      return "waits for a broadcast";
    case Purpose::comparison:
      return "compares its job";
    case Purpose::job:
      return "starts a job";
    case Purpose::end_of_step:
      break;
  }
  return "has ended a step";
}

void write_failure(ByteWriter& writer, const std::optional<Failure>& failure) {
  writer.put(failure.has_value());
  if (failure) writer.put(*failure);
}

std::optional<Failure> read_failure(ByteReader& reader) {
  return reader.get<bool>() ? std::optional(reader.get<Failure>()) : std::nullopt;
}

}  // namespace

void Meetings::Arrival::write(ByteWriter& writer) const {
  write_failure(writer.put(depth).put(purpose).put_text(bytes), failure);
}

Meetings::Arrival Meetings::Arrival::read(ByteReader& reader) {
  return {reader.get<int>(), reader.get<Purpose>(), std::string(reader.get_text()),
          read_failure(reader)};
}

void Meetings::Outcome::write(ByteWriter& writer) const {
  write_failure(writer, failure);
  for (const std::string& part : bytes) writer.put_text(part);
}

Meetings::Outcome Meetings::Outcome::read(ByteReader& reader) {
  Outcome outcome{.failure = read_failure(reader)};
  while (!reader.done()) outcome.bytes.emplace_back(reader.get_text());
  return outcome;
}

std::vector<std::string> Meetings::meet(Purpose purpose, std::string bytes) {
  Outcome outcome = attend({depth_, purpose, std::move(bytes)});
  if (outcome.failure) std::rethrow_exception(outcome.failure->exception());
  return std::move(outcome.bytes);
}

void Meetings::run_step(const std::function<void()>& step) {
  std::optional<Connection::Watch> watch;
  if (depth_ == 0) watch.emplace(connection_);
  Arrival arrival{++depth_, Purpose::end_of_step};
  std::exception_ptr own;
  try {
    step();
  } catch (...) {
    own = std::current_exception();
  }
  --depth_;
  if (own) arrival.failure = Failure::of(own, connection_.rank());
  const Outcome outcome = attend(std::move(arrival));
  if (own) std::rethrow_exception(own);
  if (outcome.failure) std::rethrow_exception(outcome.failure->exception());
}

Meetings::Outcome Meetings::attend(Arrival own) {
  try {
    if (connection_.rank() == 0) return lead(std::move(own));
    connection_.send(0, MessageKind::arrival, ByteWriter().put(own).take());
    return ByteReader(wait_for(MessageKind::outcome).body).get<Outcome>();
  } catch (...) {
    // After half a meeting, the processes can no longer know where the others are.
    connection_.fail(std::current_exception());
    throw;
  }
}

// A process that has failed waits at the end of its step, while the others may be deeper inside
// that step. Only they are answered, with the failure. They unwind to the end of their own step and
// arrive again, until all stand at the same place and leave it together.
Meetings::Outcome Meetings::lead(Arrival own) {
  arrivals_[0] = std::move(own);
  while (true) {
    std::vector<Arrival> all;
    while (all.size() < arrivals_.size()) {
      if (const std::optional<Arrival>& next = arrivals_[all.size()]) {
        all.push_back(*next);
      } else {
        const Connection::Message message = wait_for(MessageKind::arrival);
        arrivals_[message.sender] = ByteReader(message.body).get<Arrival>();
      }
    }
    const auto nesting = [](const Arrival& arrival) {
      return std::pair(arrival.depth, arrival.purpose != Purpose::end_of_step);
    };
    const auto deepest = nesting(*std::ranges::max_element(all, {}, nesting));
    Outcome outcome = decide(all);
    const std::string answer = ByteWriter().put(outcome).take();
    for (int rank = 0; rank < connection_.size(); ++rank) {
      if (all[rank].purpose == Purpose::end_of_step && nesting(all[rank]) < deepest) continue;
      arrivals_[rank].reset();
      if (rank != 0) connection_.send(rank, MessageKind::outcome, answer);
    }
    if (!arrivals_[0]) return outcome;
  }
}

Meetings::Outcome Meetings::decide(const std::vector<Arrival>& arrivals) {
  for (const Arrival& arrival : arrivals) {
    if (arrival.failure) return {.failure = arrival.failure};
  }
  const Arrival& leader = arrivals.front();
  Outcome outcome;
  for (const Arrival& arrival : arrivals) {
    if (arrival.purpose != leader.purpose || arrival.depth != leader.depth) {
      const auto rank = static_cast<int>(outcome.bytes.size());
      const std::string cause = fmt::format(
          "the ranks have made different calls of their team: rank 0 {}, while rank {} {}{}",
          activity(leader.purpose), rank, activity(arrival.purpose),
          arrival.purpose == leader.purpose ? " elsewhere" : "");
      return {.failure = Failure{.rank = rank, .bad_input = true, .cause = cause}};
    }
    outcome.bytes.push_back(arrival.bytes);
  }
  return outcome;
}

Connection::Message Meetings::wait_for(MessageKind kind) {
  while (true) {
    std::optional<Connection::Message> message = connection_.receive();
    // A message of another kind is a late request to stop a job that has ended.
    if (message && message->kind == kind) return std::move(*message);
    if (!message) std::this_thread::sleep_for(poll_interval);
  }
}

}  // namespace entcap
