#include "network/hardware_words.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <vector>

namespace entcap {

std::string hardware_in_words(std::span<const Link> links) {
  std::vector<std::string> words;
  const auto add_range = [&](const char* name, const std::vector<int>& values) {
    if (values.empty()) return;
    const auto [least, most] = std::ranges::minmax(values);
    words.push_back(fmt::format("{} {}{}{}", name, least,
                                most > least ? fmt::format(" to {}", most) : "",
                                values.size() < links.size()
                                    ? fmt::format(" on {} of {} links", values.size(), links.size())
                                    : ""));
  };
  std::vector<int> memories;
  std::vector<int> rounds;
  for (const Link& link : links) {
    if (link.memories) memories.push_back(*link.memories);
    if (link.purify > 0) rounds.push_back(link.purify);
  }
  add_range("memories", memories);
  add_range("rounds of purification", rounds);
  const auto heralded = std::ranges::find_if(
      links, [](const Link& link) { return link.heralding != Heralding::direct; });
  if (heralded != links.end()) {
    words.push_back(fmt::format(
        "{} heralding{}", name_of(heralded->heralding),
        heralded->bright_state ? fmt::format(" with bright state {:g}", *heralded->bright_state)
                               : ""));
  }
  return fmt::format("{}", fmt::join(words, ", "));
}

}  // namespace entcap
