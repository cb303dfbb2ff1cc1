// Each thread sends the leader its last result and gets its next unit. With several processes, one
// more thread on each handles the messages, so that the leader answers while it works itself.
#include "support/team/job_runner.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <unistd.h>

#include <atomic>
#include <deque>
#include <numeric>
#include <thread>

#include "support/bytes.hpp"
#include "support/deadline.hpp"

namespace entcap {
namespace {

/// After a unit of fewer seconds, a thread asks for its next one ahead, to hide the polling.
constexpr double short_unit = 0.05;
constexpr auto tick_interval = std::chrono::milliseconds(25);

/// oneTBB's threads stay with the process that started them. A fork of it would work on one thread.
bool owns_thread_pool() {
  static const pid_t owner = getpid();
  return owner == getpid();
}

class JobRunner {
 public:
  JobRunner(const Job& job, Connection* connection)
      : job_(job),
        connection_(connection),
        leads_(connection == nullptr || connection->rank() == 0) {}

  double run(int threads) {
    std::thread message_thread = start_message_thread();
    std::thread tick_thread;
    double own_seconds = 0;
    guarded([&] {
      if (leads_ && job_.tick) tick_thread = std::thread([this] { tick_until_the_end(); });
      own_seconds = work_on_threads(threads);
    });
    if (!leads_) {
      guarded([&] {
        connection_->send(0, MessageKind::process_done, ByteWriter().put(own_seconds).take());
      });
    }
    if (tick_thread.joinable()) {
      std::unique_lock lock(job_mutex_);
      ticking_ = false;
      lock.unlock();
      tick_stopped_.notify_one();
      tick_thread.join();
    }
    ++processes_done_;
    if (message_thread.joinable()) message_thread.join();
    if (failure_) std::rethrow_exception(failure_);
    return own_seconds + others_seconds_;
  }

 private:
  std::thread start_message_thread() {
    if (connection_ == nullptr) return {};
    try {
      return std::thread([this] { handle_messages(); });
    } catch (...) {
      connection_->fail(std::current_exception());
      throw;
    }
  }

  /// Returns the seconds spent in Job::work, as does work_on_thread().
  double work_on_threads(int threads) {
    std::vector<double> busy(threads);
    const auto work = [&](int thread) { guarded([&] { busy[thread] = work_on_thread(thread); }); };
    if (threads == 1) {
      work(0);
    } else if (owns_thread_pool()) {
      tbb::task_arena(threads).execute(
          [&] { tbb::parallel_for(0, threads, work, tbb::simple_partitioner()); });
    } else {
      std::vector<std::thread> others;
      guarded([&] {
        for (int thread = 1; thread < threads; ++thread) others.emplace_back(work, thread);
      });
      work(0);
      for (std::thread& other : others) other.join();
    }
    return std::accumulate(busy.begin(), busy.end(), 0.0);
  }

  double work_on_thread(int thread) {
    double busy = 0;
    bool asked = false;
    double last = short_unit;
    while (const std::optional<std::uint64_t> unit = leads_ ? next_unit() : ask_leader(asked)) {
      asked = !leads_ && last < short_unit;
      if (asked) connection_->send(0, MessageKind::request);
      const Deadline clock;
      const std::string result = job_.work(*unit, thread);
      last = clock.elapsed();
      busy += last;
      if (leads_) {
        collect(0, *unit, result);
      } else {
        connection_->send(0, MessageKind::result, ByteWriter().put(*unit).put_text(result).take());
      }
    }
    return busy;
  }

  std::optional<std::uint64_t> next_unit() {
    const std::lock_guard lock(job_mutex_);
    if (stopped_ || (job_.should_stop && job_.should_stop())) return std::nullopt;
    return job_.next();
  }

  void collect(int sender, std::uint64_t unit, const std::string& result) {
    if (connection_ != nullptr && job_.overhear) {
      if (sender != 0) job_.overhear(result);
      for (const int peer : connection_->peers()) {
        if (peer != sender) connection_->send(peer, MessageKind::other_result, result);
      }
    }
    const std::lock_guard lock(job_mutex_);
    job_.collect(unit, result);
  }

  void tick_until_the_end() {
    std::unique_lock lock(job_mutex_);
    while (!tick_stopped_.wait_for(lock, tick_interval, [this] { return !ticking_; })) {
      guarded(job_.tick);
    }
  }

  std::optional<std::uint64_t> ask_leader(bool asked) {
    if (stopped_) return std::nullopt;
    if (!asked) connection_->send(0, MessageKind::request);
    std::unique_lock lock(answer_mutex_);
    answered_.wait(lock, [this] { return !answers_.empty() || disconnected_; });
    if (disconnected_) return std::nullopt;
    const std::optional<std::uint64_t> unit = answers_.front();
    answers_.pop_front();
    return unit;
  }

  /// The job's callbacks are guarded one by one. Any other exception here means that messages can
  /// no longer be relied on, so this process stops waiting for the others.
  void handle_messages() {
    try {
      while (leads_ ? processes_done_ < connection_->size() : !job_done_) {
        guarded([this] {
          if (!stopped_ && job_.should_stop && job_.should_stop()) stop();
        });
        if (const std::optional<Connection::Message> message = connection_->receive()) {
          handle(*message);
        } else {
          std::this_thread::sleep_for(poll_interval);
        }
      }
      if (leads_) tell_peers(MessageKind::job_done);
    } catch (...) {
      connection_->fail(std::current_exception());
      fail(std::current_exception());
      const std::lock_guard lock(answer_mutex_);
      disconnected_ = true;
      answered_.notify_all();
    }
  }

  void handle(const Connection::Message& message) {
    ByteReader reader(message.body);
    switch (message.kind) {
      case MessageKind::request: {
        std::optional<std::uint64_t> unit;
        guarded([&] { unit = next_unit(); });
        return connection_->send(message.sender, MessageKind::unit,
                                 unit ? ByteWriter().put(*unit).take() : "");
      }
      case MessageKind::result: {
        const auto unit = reader.get<std::uint64_t>();
        return guarded([&] { collect(message.sender, unit, std::string(reader.get_text())); });
      }
      case MessageKind::process_done:
        others_seconds_ += reader.get<double>();
        ++processes_done_;
        return;
      case MessageKind::unit: {
        const std::lock_guard lock(answer_mutex_);
        answers_.push_back(reader.done() ? std::nullopt
                                         : std::optional(reader.get<std::uint64_t>()));
        return answered_.notify_one();
      }
      case MessageKind::other_result:
        if (job_.overhear) guarded([&] { job_.overhear(message.body); });
        return;
      case MessageKind::job_done:
        job_done_ = true;
        return;
      case MessageKind::stop:
        return stop();
      default:
        throw Error("a message that belongs to no job has arrived during one");
    }
  }

  /// Runs `action`, and ends the job if it throws, whatever the type of the exception.
  template <class Action>
  void guarded(const Action& action) {
    try {
      action();
    } catch (...) {
      fail(std::current_exception());
    }
  }

  void fail(const std::exception_ptr& failure) {
    std::unique_lock lock(answer_mutex_);
    if (!failure_) failure_ = failure;
    lock.unlock();
    stop();
  }

  /// Stops this process and tells its peers. Only the first call does anything.
  void stop() {
    if (stopped_.exchange(true)) return;
    if (job_.cancel) guarded(job_.cancel);
    if (connection_ != nullptr) guarded([this] { tell_peers(MessageKind::stop); });
  }

  void tell_peers(MessageKind kind) {
    for (const int peer : connection_->peers()) connection_->send(peer, kind);
  }

  const Job& job_;
  Connection* connection_;
  bool leads_;
  std::atomic<bool> stopped_{false};
  std::atomic<int> processes_done_{0};

  /// Keeps Job::next, Job::collect and Job::tick apart, and guards `ticking_`.
  std::mutex job_mutex_;
  std::condition_variable tick_stopped_;
  bool ticking_ = true;

  /// Guards the members of this group.
  std::mutex answer_mutex_;
  std::condition_variable answered_;
  std::deque<std::optional<std::uint64_t>> answers_;
  std::exception_ptr failure_;
  bool disconnected_ = false;

  /// Only the message thread writes these.
  double others_seconds_ = 0;
  bool job_done_ = false;
};

}  // namespace

double run_job(const Job& job, Connection* connection, int threads) {
  return JobRunner(job, connection).run(threads);
}

}  // namespace entcap
