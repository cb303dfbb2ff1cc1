#pragma once

#include <optional>
#include <string>

#include "cli/command.hpp"
#include "entcap/question.hpp"

namespace entcap::cli {

/// --snapshot 2,0,1: the pairs on each link, in file order.
class SnapshotArgument {
 public:
  void declare(Arguments& arguments);

  bool given() const { return text_.has_value(); }
  /// A snapshot of in_one_slot(question), with every channel up unless given. Throws InputError if
  /// it does not fit.
  Snapshot resolve(const Question& question) const;

 private:
  std::optional<std::string> text_;
};

}  // namespace entcap::cli
