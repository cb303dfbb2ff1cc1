#pragma once

#include <string>

#include "entcap/capacity.hpp"
#include "entcap/error.hpp"
#include "entcap/network_file.hpp"
#include "tests/support/files.hpp"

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

inline std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

/// The path of a file in samples/.
inline std::string sample_file(const std::string& name) {
  return source_file("tests/reading/samples/" + name);
}

/// As read(), for a file in samples/, which messages call "f".
inline Read read_sample(const std::string& name, const ReadOptions& options = {}) {
  return read(read_file(sample_file(name)), "f", options);
}

/// The exact capacity of a file in samples/.
inline double capacity_of(const std::string& name, const ReadOptions& options) {
  return capacity(read_network(sample_file(name), options), {.method = Method::exact})
      .capacity.value_or(-1);
}

inline std::string repeated(const std::string& text, std::size_t times) {
  std::string result;
  for (std::size_t i = 0; i < times; ++i) result += text;
  return result;
}

}  // namespace entcap::test
