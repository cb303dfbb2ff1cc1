// Files that entcap knows by sight but does not read. Each function throws an InputError that names
// the kind and a way on, or else returns.
#pragma once

#include <string_view>

#include "network/formats/encoding.hpp"
#include "network/formats/value.hpp"
#include "network/formats/xml.hpp"

namespace entcap {

/// `body` is the part of the file's text that follows the comments at its top.
void refuse_unread_text(const TextFile& file, std::string_view body);
/// For JSON and YAML.
void refuse_unread_document(const Value& root);
void refuse_unread_xml(xml::Document& document);

}  // namespace entcap
