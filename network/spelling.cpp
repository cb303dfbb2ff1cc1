#include "entcap/spelling.hpp"

#include <algorithm>

#include "network/formats/text.hpp"

namespace entcap {

std::string nearest_word(std::string_view word, const std::vector<std::string>& candidates) {
  const std::string_view best = nearest(word, {candidates.begin(), candidates.end()});
  const bool related =
      std::min(word.size(), best.size()) >= 2 && (best.starts_with(word) || word.starts_with(best));
  const std::size_t most_edits =
      std::min(word.size() / 2, std::max<std::size_t>(2, word.size() / 3));
  const bool near = edit_distance(lower_case(word), best) <= most_edits;
  return std::string(related || near ? best : "");
}

}  // namespace entcap
