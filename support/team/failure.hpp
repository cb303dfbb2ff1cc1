// An exception in a form that can cross from one process to another.
#pragma once

#include <cstdint>
#include <exception>
#include <string>

#include "support/bytes.hpp"

namespace entcap {

struct Failure {
  /// The process on which the exception was first thrown.
  int rank = 0;
  bool bad_input = false;
  /// The parts of an InputError. Any other exception has only a cause.
  std::string file;
  std::uint64_t line = 0;
  std::string cause;

  /// Describes an exception of any type that process `rank` has caught.
  static Failure of(const std::exception_ptr& exception, int rank);
  /// An InputError or an Error with the same message, for which rank_of_origin() gives `rank`.
  std::exception_ptr exception() const;

  void write(ByteWriter& writer) const;
  static Failure read(ByteReader& reader);
};

}  // namespace entcap
