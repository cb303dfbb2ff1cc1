// XML, through pugixml, which never expands a DTD's entities. Elements are known by their names
// less any namespace prefix.
#pragma once

#include <pugixml.hpp>
#include <string>
#include <string_view>

#include "network/formats/encoding.hpp"

namespace entcap::xml {

using Element = pugi::xml_node;

bool is(const Element& element, std::string_view name);
/// The first child of this name, or an empty element.
Element child(const Element& parent, std::string_view name);
/// All of an element's text, which comments and CDATA sections may cut into pieces.
std::string text_of(const Element& element);

/// A parsed file. It refers to the TextFile, and its errors name the line.
class Document {
 public:
  explicit Document(const TextFile& file);

  const std::string& name() const { return file_.name; }
  Element root() const { return document_.document_element(); }
  std::size_t line_of(const Element& element);
  /// An attribute that must be there and not be blank.
  std::string required(const Element& element, const char* attribute);
  [[noreturn]] void fail(const Element& element, const std::string& cause);

 private:
  const TextFile& file_;
  pugi::xml_document document_;
  LineCounter lines_;
};

}  // namespace entcap::xml
