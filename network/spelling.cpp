#include "entcap/spelling.hpp"

#include "network/formats/text.hpp"

namespace entcap {

std::string nearest_word(std::string_view word, const std::vector<std::string>& candidates) {
  return std::string(nearest(word, {candidates.begin(), candidates.end()}));
}

}  // namespace entcap
