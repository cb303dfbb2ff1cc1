#include "pictures/markup.hpp"

#include <fmt/format.h>

#include <vector>

namespace entcap::pictures {
namespace {

constexpr std::string_view replacement = "\xef\xbf\xbd";

/// The bytes of the first character, or 0 if it is broken or has no place in XML.
std::size_t character_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return lead < 0x20 || lead == 0x7f ? 0 : 1;
  const std::size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
  if (lead < 0xc2 || lead > 0xf4 || text.size() < length) return 0;
  char32_t code = lead & (0x7fU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    if ((byte & 0xc0) != 0x80) return 0;
    code = code << 6 | (byte & 0x3f);
  }
  constexpr std::array<char32_t, 5> least = {0, 0, 0xa0, 0x800, 0x10000};
  const bool barred = (code >= 0xd800 && code <= 0xdfff) || code == 0xfffe || code == 0xffff;
  return code < least[length] || code > 0x10ffff || barred ? 0 : length;
}

std::vector<std::string_view> characters(std::string_view text) {
  std::vector<std::string_view> result;
  while (!text.empty()) {
    const std::size_t length = character_length(text);
    result.push_back(length == 0 ? replacement : text.substr(0, length));
    text.remove_prefix(length == 0 ? 1 : length);
  }
  return result;
}

}  // namespace

std::string printable(std::string_view text) {
  return shortened(text, text.size());
}

std::string escape_markup(std::string_view text) {
  std::string result;
  for (const std::string_view character : characters(text)) {
    switch (character[0]) {
      case '&':
        result += "&amp;";
        break;
      case '<':
        result += "&lt;";
        break;
      case '>':
        result += "&gt;";
        break;
      case '"':
        result += "&quot;";
        break;
      case '\'':
        result += "&#39;";
        break;
      default:
        result += character;
    }
  }
  return result;
}

std::string shortened(std::string_view text, std::size_t most) {
  auto parts = characters(text);
  if (parts.size() > most) {
    parts.resize(most - 1);
    parts.emplace_back("…");
  }
  std::string result;
  for (const std::string_view part : parts) result += part;
  return result;
}

double text_width(std::string_view text, double size) {
  double ems = 0;
  for (const std::string_view character : characters(text)) {
    const char first = character[0];
    if (character.size() > 2 || std::string_view("mwMW@%").find(first) != std::string_view::npos) {
      ems += 1;
    } else if (std::string_view(" .,:;'!|()fijlrtI-").find(first) != std::string_view::npos) {
      ems += 0.34;
    } else {
      ems += first >= 'A' && first <= 'Z' ? 0.74 : 0.6;
    }
  }
  return ems * size;
}

std::string svg_document(double width, double height, std::string_view title,
                         std::string_view body) {
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" )"
      R"(viewBox="0 0 {0:.0f} {1:.0f}" role="img" font-family="Helvetica, Arial, sans-serif" )"
      R"(font-size="13" fill="#1a1a1a">)"
      "\n<title>{2}</title>\n"
      R"(<rect width="{0:.0f}" height="{1:.0f}" fill="#fff"/>)"
      "\n{3}</svg>\n",
      width, height, escape_markup(title), body);
}

std::string svg_text(double x, double y, std::string_view text, std::string_view attributes) {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\"{}{}>{}</text>\n", x, y,
                     attributes.empty() ? "" : " ", attributes, escape_markup(text));
}

}  // namespace entcap::pictures
