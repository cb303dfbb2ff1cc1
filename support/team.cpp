// Each thread sends the leader its last result and gets its next unit. With several processes a
// postman thread on each passes the messages, so that the leader answers while it works itself.
#include "entcap/team.hpp"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <exception>
#include <mutex>
#include <numeric>
#include <thread>
#include <vector>

#include "entcap/error.hpp"
#include "support/bytes.hpp"
#include "support/deadline.hpp"

namespace entcap {
namespace {

enum class Kind : std::uint8_t {
  result,   // to the leader: a unit and its result
  request,  // to the leader: a thread is free
  done,     // to the leader: every thread has gone home, after so many seconds of work
  unit,     // from the leader: the answer to a request
  no_unit,
  news,     // from the leader: another process's result
  end,      // from the leader: every process is done
  stop,     // either way
  failure,  // either way: whether the input is at fault, and the message
};

/// Polling more often takes a noticeable share of a core from the work.
constexpr auto poll_interval = std::chrono::milliseconds(1);
/// After a unit of fewer seconds, a thread asks for its next one ahead, to hide the polling.
constexpr double short_unit = 0.05;
constexpr auto tick_interval = std::chrono::milliseconds(25);

ByteWriter message(Kind kind) {
  return ByteWriter().put(kind);
}

std::string failure_message(const std::exception& error) {
  const bool input = dynamic_cast<const InputError*>(&error) != nullptr;
  return message(Kind::failure).put(input).put_text(error.what()).take();
}

/// One process's part in one job.
class Shift {
 public:
  Shift(const Job& job, Transport* transport)
      : job_(job), transport_(transport), leads_(transport == nullptr || transport->rank() == 0) {}

  /// Returns the seconds spent in Job::work.
  double run(int threads) {
    std::thread postman;
    if (transport_ != nullptr) postman = std::thread([this] { deliver_until_the_end(); });
    std::thread clock;
    if (leads_ && job_.tick) clock = std::thread([this] { tick_until_the_end(); });
    std::vector<double> busy(threads);
    const auto work = [&](int thread) { guarded([&] { busy[thread] = work_on(thread); }); };
    if (threads == 1) {
      work(0);
    } else {
      tbb::task_arena(threads).execute(
          [&] { tbb::parallel_for(0, threads, work, tbb::simple_partitioner()); });
    }
    const double own_work = std::accumulate(busy.begin(), busy.end(), 0.0);
    if (!leads_) send(0, message(Kind::done).put(own_work).take());
    if (clock.joinable()) {
      std::unique_lock lock(job_mutex_);
      ticking_ = false;
      lock.unlock();
      tick_stopped_.notify_one();
      clock.join();
    }
    ++processes_done_;
    if (postman.joinable()) postman.join();
    if (failure_) std::rethrow_exception(failure_);
    return own_work + others_work_;
  }

 private:
  double work_on(int thread) {
    double busy = 0;
    bool asked = false;
    double last = short_unit;
    while (const std::optional<std::uint64_t> unit = leads_ ? hand_out() : ask_leader(asked)) {
      asked = !leads_ && last < short_unit;
      if (asked) send(0, message(Kind::request).take());
      const Deadline clock;
      const std::string result = job_.work(*unit, thread);
      last = clock.elapsed();
      busy += last;
      if (leads_) {
        take_in(0, *unit, result);
      } else {
        send(0, message(Kind::result).put(*unit).put_text(result).take());
      }
    }
    return busy;
  }

  std::optional<std::uint64_t> hand_out() {
    const std::lock_guard lock(job_mutex_);
    if (stopped_ || (job_.should_stop && job_.should_stop())) return std::nullopt;
    return job_.next();
  }

  void take_in(int sender, std::uint64_t unit, const std::string& result) {
    if (transport_ != nullptr && job_.overhear) {
      if (sender != 0) job_.overhear(result);
      tell_others(sender, message(Kind::news).put_text(result).take());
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
    if (!asked) send(0, message(Kind::request).take());
    std::unique_lock lock(answer_mutex_);
    answered_.wait(lock, [this] { return !answers_.empty(); });
    const std::optional<std::uint64_t> unit = answers_.front();
    answers_.pop_front();
    return unit;
  }

  void deliver_until_the_end() {
    while (leads_ ? processes_done_ < transport_->size() : !ended_) {
      if (!stopped_ && job_.should_stop && job_.should_stop()) stop(message(Kind::stop).take());
      std::unique_lock lock(transport_mutex_);
      const std::optional<Transport::Message> arrived = transport_->receive();
      lock.unlock();
      if (arrived) {
        guarded([&] { handle(*arrived); });
      } else {
        std::this_thread::sleep_for(poll_interval);
      }
    }
    if (leads_) tell_others(0, message(Kind::end).take());
  }

  void handle(const Transport::Message& arrived) {
    ByteReader reader(arrived.bytes);
    switch (const auto kind = reader.get<Kind>()) {
      case Kind::result: {
        const auto unit = reader.get<std::uint64_t>();
        return take_in(arrived.sender, unit, std::string(reader.get_text()));
      }
      case Kind::request: {
        std::optional<std::uint64_t> unit;
        guarded([&] { unit = hand_out(); });
        return send(arrived.sender,
                    message(unit ? Kind::unit : Kind::no_unit).put(unit.value_or(0)).take());
      }
      case Kind::unit:
      case Kind::no_unit: {
        const std::lock_guard lock(answer_mutex_);
        answers_.push_back(kind == Kind::unit ? std::optional(reader.get<std::uint64_t>())
                                              : std::nullopt);
        return answered_.notify_one();
      }
      case Kind::news:
        return job_.overhear(std::string(reader.get_text()));
      case Kind::done:
        others_work_ += reader.get<double>();
        ++processes_done_;
        return;
      case Kind::end:
        ended_ = true;
        return;
      case Kind::failure: {
        const bool input = reader.get<bool>();
        const std::string text(reader.get_text());
        remember(input ? std::make_exception_ptr(InputError(text))
                       : std::make_exception_ptr(Error(text)));
        [[fallthrough]];
      }
      case Kind::stop:
        return stop(leads_ ? arrived.bytes : "");
    }
  }

  template <class Action>
  void guarded(const Action& action) {
    try {
      action();
    } catch (const std::exception& error) {
      if (remember(std::current_exception())) stop(failure_message(error));
    }
  }

  /// Keeps the first failure, and says whether this is it.
  bool remember(const std::exception_ptr& failure) {
    const std::lock_guard lock(answer_mutex_);
    if (failure_) return false;
    failure_ = failure;
    return true;
  }

  /// Stops this process, and passes `notice` on unless it is empty.
  void stop(const std::string& notice) {
    if (!stopped_.exchange(true) && job_.cancel) job_.cancel();
    if (transport_ == nullptr || notice.empty()) return;
    if (leads_) return tell_others(0, notice);
    // After `done` the leader may have left the job, and must find nothing more in its mail.
    const std::lock_guard lock(transport_mutex_);
    if (!signed_off_) transport_->send(0, notice);
  }

  void tell_others(int except, const std::string& bytes) {
    for (int rank = 1; rank < transport_->size(); ++rank) {
      if (rank != except) send(rank, bytes);
    }
  }

  void send(int receiver, std::string bytes) {
    const std::lock_guard lock(transport_mutex_);
    signed_off_ = signed_off_ || static_cast<Kind>(bytes.front()) == Kind::done;
    transport_->send(receiver, std::move(bytes));
  }

  const Job& job_;
  Transport* transport_;
  bool leads_;
  std::mutex job_mutex_;
  std::mutex transport_mutex_;
  std::mutex answer_mutex_;
  std::condition_variable answered_;
  std::deque<std::optional<std::uint64_t>> answers_;
  std::exception_ptr failure_;
  std::atomic<bool> stopped_{false};
  std::atomic<int> processes_done_{0};
  std::condition_variable tick_stopped_;
  double others_work_ = 0;
  bool ticking_ = true;
  bool signed_off_ = false;
  bool ended_ = false;
};

}  // namespace

int Team::threads(int wanted) const {
  const int usable = tbb::info::default_concurrency();
  if (wanted > 0) return std::min(wanted, usable);
  if (!transport_) return usable;
  const int fair = static_cast<int>(std::thread::hardware_concurrency()) / transport_->local_size();
  return std::clamp(fair, 1, usable);
}

void Team::share(const Job& job) {
  // No process may write to the leader before it has left the previous job.
  broadcast("");
  work_seconds_ += Shift(job, size() > 1 ? transport_.get() : nullptr).run(threads(job.threads));
}

std::string Team::broadcast(std::string bytes) {
  if (leads()) {
    for (int rank = 1; rank < size(); ++rank) transport_->send(rank, bytes);
    return bytes;
  }
  while (true) {
    if (std::optional<Transport::Message> arrived = transport_->receive()) return arrived->bytes;
    std::this_thread::sleep_for(poll_interval);
  }
}

}  // namespace entcap
