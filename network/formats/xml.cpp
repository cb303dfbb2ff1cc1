#include "network/formats/xml.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "entcap/error.hpp"
#include "network/formats/limits.hpp"
#include "network/formats/text.hpp"

namespace entcap::xml {

bool is(const Element& element, std::string_view name) {
  const std::string_view full = element.name();
  return element.type() == pugi::node_element && full.substr(full.find(':') + 1) == name;
}

Element child(const Element& parent, std::string_view name) {
  return parent.find_child([name](const Element& element) { return is(element, name); });
}

std::string text_of(const Element& element) {
  std::string text;
  for (const Element& piece : element.children()) text += piece.value();
  return std::string(trimmed(text));
}

Document::Document(const TextFile& file) : file_(file), lines_(file.text) {
  // pugixml holds the whole tree, so its size is checked first.
  if (static_cast<std::size_t>(std::ranges::count(file.text, '<')) > limits::values) {
    throw InputError(name(), 0,
                     fmt::format("the file is over the limit of {} tags", limits::values));
  }
  const pugi::xml_parse_result result = document_.load_buffer(
      file.text.data(), file.text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!result) {
    throw InputError(name(), lines_.line_at(result.offset),
                     fmt::format("broken XML: {}", result.description()));
  }
}

std::size_t Document::line_of(const Element& element) {
  return lines_.line_at(element.offset_debug());
}

std::string Document::required(const Element& element, const char* attribute) {
  const std::string_view text = trimmed(element.attribute(attribute).value());
  if (text.empty()) fail(element, fmt::format("<{}> has no '{}'", element.name(), attribute));
  return valid_utf8(std::string(text));
}

void Document::fail(const Element& element, const std::string& cause) {
  throw InputError(name(), line_of(element), cause);
}

}  // namespace entcap::xml
