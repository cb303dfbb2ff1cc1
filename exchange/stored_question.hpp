// The question in a manifest: its canonical form, with the network's name and the slot time.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

#include "entcap/question.hpp"

namespace entcap {

/// One JSON object.
std::string stored_question(const Question& question);

/// Throws InputError, or an exception of the JSON library, unless the object holds a valid
/// question.
Question read_stored_question(const nlohmann::json& json);

/// Throws InputError unless `question` has the very fields of `json`. So a field that the reader
/// does not know is refused, where passing over it would change the capacity.
void check_same_fields(const Question& question, const nlohmann::json& json);

}  // namespace entcap
