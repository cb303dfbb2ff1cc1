// Parsers from text to a document. Each keeps to network/formats/limits.hpp, and throws
// InputError with the file and the line.
#pragma once

#include "network/formats/encoding.hpp"
#include "network/formats/value.hpp"

namespace entcap {

/// One YAML document, with aliases and `<<` merges expanded. Scalars stay text as typed.
Value parse_yaml(const TextFile& file);

/// JSON, with comments and with the NaN and Infinity that Python writes.
Value parse_json(const TextFile& file);

}  // namespace entcap
