// Runs a long call of the library while Python stays awake.
//
// The work goes to a thread of its own. The caller's thread waits without the GIL, and takes it
// only to look for signals and to run the callbacks. So Python code always runs on the thread that
// called, and Ctrl-C reaches the library as its interrupt flag.
//
// Python does not wait for a daemon thread. At its exit, the work of such a thread is interrupted,
// and the thread itself sleeps until the process ends.
#pragma once

#include <pybind11/pybind11.h>

#include <atomic>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>
#include <string>

namespace entcap::python {

namespace py = pybind11;

/// Before 3.14, an exiting Python ends any other thread that asks for the GIL, by unwinding its
/// stack. That aborts the process at the first `catch (...)` or destructor. This runs `action`, and
/// keeps the thread here instead.
void outlast_python(const std::function<void()>& action);

/// function(arguments...) under outlast_python(), which then comes before their destructors too.
template <class... Arguments>
py::object call_python(const py::object& function, const Arguments&... arguments) {
  const py::tuple packed = py::make_tuple(arguments...);
  PyObject* result = nullptr;
  outlast_python([&] { result = PyObject_CallObject(function.ptr(), packed.ptr()); });
  if (result == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(result);
}

class Supervisor {
 public:
  /// `progress` is None, or takes the share of the work that is done.
  explicit Supervisor(py::object progress = py::none()) : progress_(std::move(progress)) {}

  /// Returns what `work` does. If a callback or a signal handler raised an exception, it waits for
  /// the work to stop, and throws that. `work` must not touch a Python object.
  template <class Work>
  auto run(const Work& work) {
    std::optional<decltype(work())> result;
    supervise([&] { result.emplace(work()); });
    return std::move(result).value();
  }

  /// For Py_AtExit(). Stops the work in flight, before the libraries under it are torn down.
  static void stop_all();

  const std::atomic<bool>* interrupt() const { return &interrupt_; }

  // The work may call the rest from any thread.
  void report(double fraction) { fraction_ = fraction; }
  /// Runs `task` on the caller's thread, with the GIL. Does nothing once an exception was raised.
  void call(const std::function<void()>& task);
  /// A callback that gives each warning to Python.
  std::function<void(const std::string&)> warner();

 private:
  void supervise(const std::function<void()>& work);
  void attend(const std::function<void()>& task);

  py::object progress_;
  std::atomic<double> fraction_{0};
  std::atomic<bool> interrupt_{false};
  /// Above 0 while the work runs, unless it waits in a call().
  std::atomic<int> busy_{0};
  /// The caller's, while it does not hold the GIL.
  PyThreadState* state_ = nullptr;
  std::exception_ptr raised_;
  /// Held for the whole of a call(), so that those take turns.
  std::mutex turn_;
  std::mutex mutex_;
  std::condition_variable changed_;
  const std::function<void()>* task_ = nullptr;
  bool finished_ = false;
};

/// Text from a file may be no valid UTF-8.
py::str text_of(const std::string& bytes);

}  // namespace entcap::python
