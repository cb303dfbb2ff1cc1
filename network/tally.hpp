#pragma once

#include <string>
#include <vector>

#include "network/description.hpp"
#include "network/formats/text.hpp"

namespace entcap {

/// Things of one kind for one message: how many, the first one's line, and the first few names.
struct Tally {
  std::size_t count = 0;
  std::size_t line = 0;
  std::vector<std::string> names;

  void add(std::size_t at, const std::string& name) {
    if (count++ == 0) line = at;
    if (names.size() < 8) names.push_back(name);
  }
  void add(const LinkEntry& link, const Description& description) {
    add(link.line, in_quotes(description.nodes[link.from].id) + " - " +
                       in_quotes(description.nodes[link.to].id));
  }
  std::string listed() const { return some_of(names, count); }
};

}  // namespace entcap
