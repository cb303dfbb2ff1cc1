#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "cli/command.hpp"
#include "entcap/network_source.hpp"
#include "entcap/question.hpp"

namespace entcap::cli {

/// NETWORK and the flags that override it, as every command that reads a network takes them.
class NetworkArguments {
 public:
  /// Leaves --help's heading at "Options".
  void declare(Arguments& arguments);

  NetworkSource source() const { return NetworkSource(path_); }
  ReadOptions options() const;

 private:
  std::string path_;
  ReadOptions options_;
  std::optional<std::uint64_t> channels_;
  std::optional<std::uint64_t> random_demands_;
};

}  // namespace entcap::cli
