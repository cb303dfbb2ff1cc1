#pragma once

#include <string>

#include "entcap/error.hpp"
#include "entcap/network_file.hpp"

namespace entcap::test {

struct Read {
  Network network;
  /// One a line.
  std::string warnings;
};

/// Parses `content`, which need not name terminals. Warnings of a missing q are left out.
inline Read read(const std::string& content, const std::string& name = "",
                 ReadOptions options = {}) {
  Read result;
  options.require_complete = false;
  options.warn = [&result](const std::string& text) {
    if (text.find(" no q,") == std::string::npos) result.warnings += text + "\n";
  };
  result.network = parse_network(content, options, name);
  return result;
}

/// The message with which `content` is refused.
inline std::string refusal(const std::string& content, const std::string& name = "",
                           const ReadOptions& options = {}) {
  try {
    parse_network(content, options, name);
  } catch (const InputError& error) {
    return error.what();
  }
  return "(accepted)";
}

inline std::string ids_of(const Network& network) {
  std::string ids;
  for (const Node& node : network.nodes()) ids += (ids.empty() ? "" : "|") + node.id;
  return ids;
}

inline std::string repeated(const std::string& text, std::size_t times) {
  std::string result;
  for (std::size_t i = 0; i < times; ++i) result += text;
  return result;
}

}  // namespace entcap::test
