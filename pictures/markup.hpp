// What every picture and page shares: safe text, its size, and colours.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

namespace entcap::pictures {

/// Okabe and Ito's colours, which colour-blind readers can tell apart, less their faint yellow.
inline constexpr std::array<std::string_view, 7> palette = {
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"};

/// `text` as valid UTF-8 on one line: broken bytes and control characters become U+FFFD.
std::string printable(std::string_view text);

/// printable(text), safe between the tags or in a quoted attribute of XML and HTML.
std::string escape_markup(std::string_view text);

/// printable(text), cut to `most` characters with an ellipsis.
std::string shortened(std::string_view text, std::size_t most);

/// A generous estimate of the width of `text` in a sans-serif font of this size.
double text_width(std::string_view text, double size);

/// A whole SVG picture on white. It uses no ids and no style sheet, so it can stand inside a page.
std::string svg_document(double width, double height, std::string_view title,
                         std::string_view body);

/// A text element; `attributes` is markup, `text` is not.
std::string svg_text(double x, double y, std::string_view text, std::string_view attributes = "");

}  // namespace entcap::pictures
