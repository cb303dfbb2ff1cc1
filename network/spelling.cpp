#include "entcap/spelling.hpp"

#include "network/formats/text.hpp"

namespace entcap {

std::string nearest_word(std::string_view word, const std::vector<std::string>& candidates) {
  const std::string_view best = nearest(word, {candidates.begin(), candidates.end()});
  const bool related =
      std::min(word.size(), best.size()) >= 2 && (best.starts_with(word) || word.starts_with(best));
  const bool near = 2 * edit_distance(lower_case(word), best) <= std::max(word.size(), best.size());
  return std::string(related || near ? best : "");
}

}  // namespace entcap
