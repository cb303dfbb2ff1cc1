#include "python/bindings/supervisor.hpp"

#include <unistd.h>

#include <chrono>
#include <map>
#include <thread>

namespace entcap::python {
namespace {

using Clock = std::chrono::steady_clock;

/// The calls in flight, each with its process, as a fork copies this but not their threads. The GIL
/// guards it.
std::map<Supervisor*, pid_t> in_flight;

}  // namespace

void outlast_python(const std::function<void()>& action) {
  struct Guard {
    int exceptions = std::uncaught_exceptions();
    bool returned = false;
    ~Guard() {
      while (!returned && std::uncaught_exceptions() == exceptions) pause();
    }
  } guard;
  action();
  guard.returned = true;
}

void Supervisor::stop_all() {
  // Some work, such as reading from a pipe, never looks at its flag.
  const Clock::time_point end = Clock::now() + std::chrono::seconds(10);
  std::erase_if(in_flight, [](const auto& call) { return call.second != getpid(); });
  for (const auto& call : in_flight) call.first->interrupt_ = true;
  for (const auto& call : in_flight) {
    while (call.first->busy_ > 0 && Clock::now() < end)
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
}

py::str text_of(const std::string& bytes) {
  return py::reinterpret_steal<py::str>(
      PyUnicode_DecodeUTF8(bytes.data(), static_cast<Py_ssize_t>(bytes.size()), "replace"));
}

void Supervisor::call(const std::function<void()>& task) {
  --busy_;
  const std::lock_guard turn(turn_);
  std::unique_lock lock(mutex_);
  task_ = &task;
  changed_.notify_all();
  changed_.wait(lock, [this] { return task_ == nullptr; });
  ++busy_;
}

std::function<void(const std::string&)> Supervisor::warner() {
  return [this](const std::string& warning) {
    call([&] {
      call_python(py::module_::import("entcap._messages").attr("warn"), text_of(warning));
    });
  };
}

void Supervisor::attend(const std::function<void()>& task) {
  if (raised_) return;
  outlast_python([this] { PyEval_RestoreThread(state_); });
  try {
    task();
  } catch (...) {
    raised_ = std::current_exception();
    interrupt_ = true;
  }
  state_ = PyEval_SaveThread();
}

void Supervisor::supervise(const std::function<void()>& work) {
  constexpr std::chrono::milliseconds tick(100);
  const auto look_up = [this] {
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    if (!progress_.is_none()) call_python(progress_, fraction_.load());
  };
  std::exception_ptr failure;
  busy_ = 1;
  std::thread worker([&] {
    try {
      work();
    } catch (...) {
      failure = std::current_exception();
    }
    --busy_;
    const std::lock_guard lock(mutex_);
    finished_ = true;
    changed_.notify_all();
  });
  in_flight[this] = getpid();
  state_ = PyEval_SaveThread();
  std::unique_lock lock(mutex_);
  for (Clock::time_point next = Clock::now() + tick; !finished_;) {
    changed_.wait_until(lock, next, [this] { return finished_ || task_ != nullptr; });
    if (task_ != nullptr) {
      attend(*task_);
      task_ = nullptr;
      changed_.notify_all();
    }
    if (Clock::now() < next) continue;
    attend(look_up);
    next = Clock::now() + tick;
  }
  lock.unlock();
  worker.join();
  outlast_python([this] { PyEval_RestoreThread(state_); });
  in_flight.erase(this);
  if (raised_) std::rethrow_exception(raised_);
  if (failure) std::rethrow_exception(failure);
  if (!progress_.is_none()) call_python(progress_, 1.0);
}

}  // namespace entcap::python
