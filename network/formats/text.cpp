#include "network/formats/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>

namespace entcap {
namespace {

constexpr std::size_t longest_shown = 60;

/// The bytes of the white space that `text` begins with: 0 if it begins with none.
std::size_t width_of_space(std::string_view text) {
  if (text.starts_with("\u00a0")) return 2;
  return text.substr(0, 1).find_first_of(" \t\n\f") == 0 ? 1 : 0;
}

bool all_digits(std::string_view text) {
  return text.find_first_not_of("0123456789") == std::string_view::npos;
}

std::optional<double> parse_plain(const std::string& text) {
  double value = 0;
  const auto [end, code] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (code != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) return {};
  return value + 0.0;  // Turns -0 into 0.
}

/// Drops the marks between thousands where they can be nothing else: 1,234.5 and 1.234,5 and 1 234.
std::string ungrouped(std::string_view text) {
  const std::size_t first = text.find_first_not_of("0123456789");
  if (first == 0 || first > 3 || text[0] == '0') return std::string(text);
  for (const std::string_view mark : {",", ".", "'", " ", "\u00a0", "\u202f", "\u2019"}) {
    std::string digits(text.substr(0, first));
    std::string_view rest = text.substr(first);
    while (rest.starts_with(mark) && rest.size() >= mark.size() + 3 &&
           all_digits(rest.substr(mark.size(), 3))) {
      digits += rest.substr(mark.size(), 3);
      rest.remove_prefix(mark.size() + 3);
    }
    const bool has_decimals = rest.find_first_of(".,") == 0 && !rest.starts_with(mark);
    const bool may_be_decimal = (mark == "," || mark == ".") && digits.size() == first + 3;
    if (digits.size() > first && (has_decimals || (rest.empty() && !may_be_decimal))) {
      return digits.append(rest);
    }
  }
  return std::string(text);
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view spaces[] = {" ", "\t", "\n", "\r", "\u00a0", "\u202f", "\u200b"};
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view space : spaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::size_t skip_spaces(std::string_view text, std::size_t at) {
  at = std::min(at, text.size());
  while (const std::size_t width = width_of_space(text.substr(at))) at += width;
  return at;
}

std::size_t end_of_word(std::string_view text, std::size_t at, std::string_view marks) {
  while (at < text.size() && width_of_space(text.substr(at)) == 0 &&
         marks.find(text[at]) == std::string_view::npos) {
    ++at;
  }
  return at;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  return lower;
}

bool same_word(std::string_view a, std::string_view b) {
  return a.size() == b.size() && (a == b || lower_case(a) == lower_case(b));
}

bool may_group_thousands(std::string_view text, char mark) {
  const std::size_t at = text.find(mark);
  return at >= 1 && at <= 3 && text.size() == at + 4 && text[0] != '0' &&
         all_digits(text.substr(0, at)) && all_digits(text.substr(at + 1));
}

std::string_view without_numpy_type(std::string_view text) {
  text = trimmed(text);
  // networkx puts it in capitals in GML.
  if (!text.ends_with(')') || !same_word(text.substr(0, 3), "np.")) return text;
  const std::size_t open = text.find('(');
  if (open == std::string_view::npos) return text;
  text = text.substr(open + 1, text.size() - open - 2);
  const bool is_quoted = text.size() > 1 && text.starts_with('\'') && text.ends_with('\'');
  return is_quoted ? text.substr(1, text.size() - 2) : text;
}

std::optional<double> parse_real(std::string_view text) {
  text = trimmed(text);
  const bool percent = text.ends_with('%');
  text = without_numpy_type(text.substr(0, text.size() - percent));
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  if (!percent && may_group_thousands(text, ',')) return std::nullopt;
  std::string plain = ungrouped(text);
  constexpr std::string_view minus_sign = "\u2212";
  if (plain.starts_with(minus_sign)) plain.replace(0, minus_sign.size(), 1, '-');
  std::replace(plain.begin(), plain.end(), ',', '.');
  if (!percent) return parse_plain(plain);
  // Moving the exponent rounds once, so that 85% is the same double as 0.85.
  if (const auto shifted = parse_plain(plain + "e-2")) return shifted;
  const auto hundredths = parse_plain(plain);
  return hundredths ? std::optional(*hundredths / 100) : std::nullopt;
}

std::string in_quotes(std::string_view text) {
  std::size_t end = std::min(text.size(), longest_shown);
  while (end > 0 && end < text.size() && (text[end] & 0xC0) == 0x80) --end;
  std::string shown = "'";
  for (const char letter : text.substr(0, end)) {
    const auto code = static_cast<unsigned char>(letter);
    shown += code < 0x20 || code == 0x7F ? fmt::format("\\x{:02x}", code) : std::string(1, letter);
  }
  return shown + (end < text.size() ? "...'" : "'");
}

std::string some_of(const std::vector<std::string>& first, std::size_t total, std::size_t most) {
  const std::size_t shown = std::min(first.size(), most);
  std::string text;
  for (std::size_t i = 0; i < shown; ++i) text += (i == 0 ? "" : ", ") + first[i];
  return total > shown ? fmt::format("{} and {} more", text, total - shown) : text;
}

std::string count_of(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

std::string_view nearest(std::string_view word, const std::vector<std::string_view>& candidates) {
  const std::string typed = lower_case(word.substr(0, longest_shown));
  std::string_view best;
  auto least = static_cast<std::size_t>(-1);
  for (const std::string_view candidate : candidates) {
    const std::string known = lower_case(candidate.substr(0, longest_shown));
    // A shortened or lengthened name, as in `length` for `length_km`, counts as under one edit.
    const bool related = std::min(typed.size(), known.size()) >= 3 &&
                         (known.starts_with(typed) || typed.starts_with(known));
    const std::size_t distance = edit_distance(typed, known) * (related ? 1 : longest_shown);
    if (distance < least) {
      least = distance;
      best = candidate;
    }
  }
  return best;
}

}  // namespace entcap
