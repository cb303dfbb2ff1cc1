#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "cli/command.hpp"
#include "entcap/network_file.hpp"
#include "network/description.hpp"

namespace entcap::cli {

/// NETWORK and the flags that override it, as every command that reads a network takes them.
class NetworkArguments {
 public:
  /// Leaves --help's heading at "Options".
  void declare(Arguments& arguments);

  /// Reads the network and prints its warnings. The result passes Network::validate().
  Network load() const { return build_network(describe(), options()); }

  /// The two halves of load(), for a command that needs more than the Network.
  Description describe() const;
  ReadOptions options() const;

 private:
  std::string path_;
  ReadOptions options_;
  std::optional<std::uint64_t> channels_;
};

}  // namespace entcap::cli
