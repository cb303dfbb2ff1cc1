// The one description of a question. A checkpoint's fingerprint, the journal's digests, a manifest
// and the ranks' handshake all come from it, so none of them can overlook a field.
//
// It holds all that a result can depend on, and so no name, coordinate or length. A field at its
// default is left out, which keeps stored fingerprints valid when a field is added.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "entcap/question.hpp"

namespace entcap {

struct QuestionField {
  /// "nodes", "links" or "demands" with a place in that list, or empty for the question as a whole.
  std::string_view list;
  std::size_t index = 0;
  std::string_view key;
  /// As JSON, to round-trip precision.
  std::string value;
};

/// The fields of each item follow one another, and the items of each list too.
void for_each_field(const Question& question, const std::function<void(QuestionField)>& visit);

/// The members of a JSON object, without its braces, and with each item of a list on its own line.
std::string canonical_members(const Question& question);

std::uint64_t fingerprint(const Question& question);

/// Whether the question has only what format 1 of the stored files can hold: p, channels, q and
/// one pair of users.
bool fits_format_1(const Question& question);

}  // namespace entcap
