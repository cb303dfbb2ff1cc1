// Words and numbers as people type them, and how messages show them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace entcap {

/// Drops white space, no-break spaces included, from both ends.
std::string_view trimmed(std::string_view text);
/// The first position from `at` that holds no white space, or the text's size. A no-break space, as
/// text from a web page has, counts as white space here and in end_of_word().
std::size_t skip_spaces(std::string_view text, std::size_t at);
/// The first position from `at` that holds white space or one of `marks`, or the text's size.
std::size_t end_of_word(std::string_view text, std::size_t at, std::string_view marks);
/// ASCII letters in lower case; other bytes as they are.
std::string lower_case(std::string_view text);
bool same_word(std::string_view a, std::string_view b);

/// "0.5" for "np.float64(0.5)", as NumPy 2 prints a number. Other text is only trimmed.
std::string_view without_numpy_type(std::string_view text);
/// Reads 0.85, +.85, 8.5e-1, 85%, 0,85 and 1,234.5. Gives nothing for NaN, for infinity, and for a
/// comma that may as well separate thousands.
std::optional<double> parse_real(std::string_view text);
/// Whether `text` is like 1,234 (for the mark ','): either a decimal or a whole number.
bool may_group_thousands(std::string_view text, char mark);

/// `text` in quotes for a message: cut short if it is long, with control characters spelt out.
std::string in_quotes(std::string_view text);
/// "a, b, c and 7 more", for a list of `total` things that begins with `first`.
std::string some_of(const std::vector<std::string>& first, std::size_t total, std::size_t most = 8);
/// "1 link", "2 links".
std::string count_of(std::size_t count, std::string_view noun);
std::size_t edit_distance(std::string_view a, std::string_view b);
/// The candidate that takes the fewest edits to reach from `word`. There must be one.
std::string_view nearest(std::string_view word, const std::vector<std::string_view>& candidates);

}  // namespace entcap
