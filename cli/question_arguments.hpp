#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "cli/network_arguments.hpp"
#include "entcap/question.hpp"

namespace entcap::cli {

/// NETWORK, its overrides, and the flags that say what is asked about it: what a path is worth, the
/// block of slots, and the objective.
class QuestionArguments {
 public:
  /// Leaves --help's heading at "Options".
  void declare(Arguments& arguments);
  /// The same without --objective, which means nothing for a single snapshot.
  void declare_for_snapshot(Arguments& arguments);

  /// Reads the network and prints the warnings. The result passes Question::validate().
  Question question() const { return question(source()); }

  /// The steps of question(), for a command that needs the source too.
  NetworkSource source() const { return network_.source(); }
  Question question(const NetworkSource& source) const;
  Question without_network() const;
  ReadOptions options() const { return network_.options(); }

 private:
  NetworkArguments network_;
  std::string measure_ = "pairs";
  std::optional<double> min_fidelity_;
  std::optional<std::uint64_t> max_hops_;
  std::optional<std::uint64_t> slots_;
  Block block_;
  std::string objective_ = "total";
};

}  // namespace entcap::cli
