#include "python/bindings/supervisor.hpp"

#include <chrono>
#include <thread>

namespace entcap::python {

py::str text_of(const std::string& bytes) {
  return py::reinterpret_steal<py::str>(
      PyUnicode_DecodeUTF8(bytes.data(), static_cast<Py_ssize_t>(bytes.size()), "replace"));
}

void Supervisor::call(const std::function<void()>& task) {
  const std::lock_guard turn(turn_);
  std::unique_lock lock(mutex_);
  task_ = &task;
  changed_.notify_all();
  changed_.wait(lock, [this] { return task_ == nullptr; });
}

std::function<void(const std::string&)> Supervisor::warner() {
  return [this](const std::string& warning) {
    call([&] { py::module_::import("entcap._messages").attr("warn")(text_of(warning)); });
  };
}

void Supervisor::attend(const std::function<void()>& task) {
  if (raised_) return;
  const py::gil_scoped_acquire gil;
  try {
    task();
  } catch (...) {
    raised_ = std::current_exception();
    interrupt_ = true;
  }
}

void Supervisor::supervise(const std::function<void()>& work) {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::milliseconds tick(100);
  const auto look_up = [this] {
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    if (!progress_.is_none()) progress_(fraction_.load());
  };
  std::exception_ptr failure;
  {
    const py::gil_scoped_release free;
    std::thread worker([&] {
      try {
        work();
      } catch (...) {
        failure = std::current_exception();
      }
      const std::lock_guard lock(mutex_);
      finished_ = true;
      changed_.notify_all();
    });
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
  }
  if (raised_) std::rethrow_exception(raised_);
  if (failure) std::rethrow_exception(failure);
  if (!progress_.is_none()) progress_(1.0);
}

}  // namespace entcap::python
