#include "network/formats/row_scanner.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "entcap/error.hpp"
#include "network/formats/limits.hpp"
#include "network/formats/text.hpp"

namespace entcap {

void RowScanner::fail(const std::string& cause) const {
  throw InputError(file_->name, row_line_, cause);
}

std::string RowScanner::read_quoted() {
  const std::string& text = file_->text;
  std::string cell;
  for (++at_; at_ < text.size(); ++at_) {
    // Two quotes stand for one.
    if (text[at_] == '"' && text[++at_] != '"') return cell;
    if (text[at_] == '\n') ++line_;
    cell += text[at_];
  }
  fail("a cell opens with a double quote that is never closed");
}

/// Stops at the separator or the line's end. A std::string ends in a zero byte, which may be read.
std::string RowScanner::read_cell() {
  const std::string& text = file_->text;
  const bool spaced = separator_ == ' ';
  while (text[at_] == ' ' || (text[at_] == '\t' && separator_ != '\t')) ++at_;
  if (cells_.empty()) is_comment_ = text[at_] == '#';
  std::string cell = text[at_] == '"' && !is_comment_ ? read_quoted() : "";
  // networkx ends each row of an edge list with a dictionary, and people with a comment.
  const bool dictionary = spaced && text[at_] == '{';
  const bool comment = spaced && !cells_.empty() && text.compare(at_, 2, "# ") == 0;
  const char ends[] = {'\n', dictionary || comment ? '\n' : separator_,
                       spaced && !dictionary && !comment ? '\t' : '\n', '\0'};
  const std::size_t end = std::min(text.find_first_of(ends, at_), text.size());
  if (!comment) cell.append(text, at_, end - at_);
  at_ = end;
  return std::string(trimmed(cell));
}

bool RowScanner::next() {
  const std::string& text = file_->text;
  const auto has_content = [](const std::string& cell) {
    return cell.find_first_not_of("-=:+") != std::string::npos;
  };
  while (at_ < text.size()) {
    row_line_ = line_;
    cells_.clear();
    do {
      if (cells_.size() == limits::table_columns) {
        fail(fmt::format("the row is over the limit of {} columns", limits::table_columns));
      }
      cells_.push_back(read_cell());
    } while (at_ < text.size() && text[at_++] != '\n');
    ++line_;
    while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
    if (std::any_of(cells_.begin(), cells_.end(), has_content)) return true;
  }
  return false;
}

}  // namespace entcap
