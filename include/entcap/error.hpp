// The exceptions that entcap throws. The library never prints and never exits.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

namespace entcap {

/// The base of every entcap exception. Thrown as such for a failure that is not the input's
/// fault: a solver that breaks down, a full disk.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A fault in a file or an argument. what() reads "file:line: cause", less the parts not known.
class InputError : public Error {
 public:
  explicit InputError(const std::string& cause);
  /// Lines count from 1; 0 stands for the file as a whole.
  InputError(const std::string& file, std::size_t line, const std::string& cause);

  const std::string& file() const { return file_; }
  std::size_t line() const { return line_; }
  const std::string& cause() const { return cause_; }

 private:
  std::string file_;
  std::size_t line_ = 0;
  std::string cause_;
};

}  // namespace entcap
