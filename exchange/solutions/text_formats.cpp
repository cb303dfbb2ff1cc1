// The solution formats that are lines of words.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "exchange/solutions/reading.hpp"
#include "network/formats/text.hpp"
#include "writers/formats.hpp"

namespace entcap {
namespace {

bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

/// Walks over the lines that are not blank, with one method for each format.
class Reader {
 public:
  Reader(const TextFile& file, const Model& model)
      : file_(file), model_(model), rest_(file.text), builder_(file, model) {}

  SolutionFile read() {
    next();
    if (contains(line_, " - objective value")) {
      read_cbc();
    } else if (line_.starts_with("Problem:")) {
      read_glpsol_report();
    } else if (line_.starts_with("c Problem:") || line_.starts_with("s mip")) {
      read_glpsol_raw();
    } else if (line_ == "Model status") {
      read_highs_raw();
    } else if (line_ == "Columns") {
      read_highs_pretty();
    } else if (contains(file_.text, "\nOptions\n") || line_ == "Options") {
      read_ampl();
    } else {
      read_names_and_values();
    }
    return std::move(result_);
  }

 private:
  /// "Optimal - objective value 1.5", then "[**] index name value cost".
  void read_cbc() {
    result_.claim = claim_in(line_);
    result_.objective = solution_number(words_.back());
    if (!file_.text.ends_with('\n')) cut_off();
    while (result_.claim != Claim::no_solution && next()) {
      const std::size_t name = words_[0] == "**" ? 2 : 1;
      if (!is_row_name(word(name))) set(word(name), number(name + 1));
    }
  }

  /// glpsol -o. A long name has a line to itself, and its value follows on the next.
  void read_glpsol_report() {
    skip_to("Status:");
    result_.claim = claim_in(line_);
    while (!contains(line_, "Column name")) advance();
    advance();
    for (advance(); solution_number(words_[0]); advance()) {
      const std::string_view name = word(1);
      std::size_t at = 2;
      if (words_.size() == at) {
        advance();
        at = 0;
      }
      set(name, number(solution_number(word(at)) ? at : at + 1));  // After "*" or a basis status.
    }
    skip_to("End of output");
  }

  /// glpsol -w: "s mip rows columns status ...", "j column value", "e o f". A model without
  /// integers has "s bas", two statuses, and a basis status before each value.
  void read_glpsol_raw() {
    skip_to("s ");
    const bool mip = word(1) == "mip";
    expect_variables(number(3));
    const bool optimal = mip ? word(4) == "o" : word(4) == "f" && word(5) == "f";
    result_.claim = optimal ? Claim::optimal : word(4) == "f" ? Claim::stopped : Claim::no_solution;
    for (double& value : result_.values) {
      skip_to("j ");
      value = number(mip ? 2 : 3);
      advance();
    }
    skip_to("e o f");
  }

  /// "Model status", the status, "# Primal solution values", "Feasible", "# Columns n", and then
  /// "name value". In the sparse style n is negative, and an index follows each value.
  void read_highs_raw() {
    advance();
    result_.claim = claim_in(line_);
    skip_to("# Primal solution values");
    advance();
    if (line_ != "Feasible") {
      result_.claim = Claim::no_solution;
      return;
    }
    skip_to("# Columns");
    for (double left = std::abs(number(2)); left > 0; --left) {
      advance();
      set(word(0), number(1));
    }
  }

  /// "index [status] lower upper value ... name", with the model's status at the end.
  void read_highs_pretty() {
    advance();
    for (advance(); line_ != "Rows"; advance()) {
      const std::size_t at = solution_number(word(1)) ? 3 : 4;
      if (solution_number(word(at))) set(words_.back(), number(at));
    }
    skip_to("Model status:");
    result_.claim = builder_.has_values() ? claim_in(line_) : Claim::no_solution;
  }

  /// A message, "Options", their count and values, four counts, the duals, the values in the NL
  /// file's order, and "objno 0 code".
  void read_ampl() {
    while (line_ != "Options") advance();
    skip_numbers(next_number());
    next_number();
    const double duals = next_number();
    expect_variables(next_number());
    const double values = next_number();
    skip_numbers(duals);
    if (values == 0) {
      result_.claim = Claim::no_solution;
      return;
    }
    expect_variables(values);
    for (const std::size_t index : nl_variable_order(model_)) result_.values[index] = next_number();
    while (next()) {
      if (words_[0] != "objno") continue;
      const double code = number(2);
      if (code >= 0) result_.claim = code < 100 ? Claim::optimal : Claim::stopped;
      if (code >= 200 && code < 400) result_.claim = Claim::no_solution;
      return;
    }
  }

  /// Gurobi, SCIP and lp_solve: "name value", among comments and a few kinds of headings.
  void read_names_and_values() {
    do {
      const std::string text = lower_case(line_);
      if (text.starts_with("solution status:")) {
        result_.claim = claim_in(text);
      } else if (text.starts_with("no solution") || text.starts_with("this problem is")) {
        result_.claim = Claim::no_solution;
      } else if (text.starts_with("objective value")) {
        result_.objective = solution_number(words_.back());
      } else if (!text.starts_with('#') && !text.starts_with("value of objective") &&
                 !text.starts_with("actual values") && !is_row_name(words_[0])) {
        if (words_.size() < 2 || !solution_number(words_[1])) {
          fail(fmt::format("{} is no line of a solution file", in_quotes(line_)));
        }
        set(words_[0], number(1));
      }
    } while (next());
    if (!builder_.has_values() && result_.claim == Claim::unstated)
      fail("the file holds no values");
  }

  bool next() {
    words_.clear();
    while (words_.empty() && !rest_.empty()) {
      const std::size_t end = std::min(rest_.find('\n'), rest_.size() - 1) + 1;
      line_ = trimmed(rest_.substr(0, end));
      rest_.remove_prefix(end);
      ++line_number_;
      for (std::string_view left = line_; !left.empty();) {
        words_.push_back(left.substr(0, left.find_first_of(" \t")));
        left = trimmed(left.substr(words_.back().size()));
      }
    }
    return !words_.empty();
  }
  void advance() {
    if (!next()) cut_off();
  }
  void skip_to(std::string_view start) {
    while (!line_.starts_with(start)) advance();
  }

  std::string_view word(std::size_t index) const {
    if (index >= words_.size()) fail("the line is cut off");
    return words_[index];
  }
  double number(std::size_t index) const { return builder_.number(word(index), line_number_); }
  double next_number() {
    advance();
    return number(0);
  }

  void skip_numbers(double count) {
    for (; count > 0; --count) next_number();
  }

  void set(std::string_view name, double value) { builder_.set(name, value, line_number_); }
  void expect_variables(double count) const { builder_.expect_variables(count, line_number_); }

  [[noreturn]] void cut_off() const { fail("the file is cut off"); }
  [[noreturn]] void fail(const std::string& cause) const { builder_.fail(line_number_, cause); }

  const TextFile& file_;
  const Model& model_;
  std::string_view rest_;
  std::string_view line_;
  std::size_t line_number_ = 0;
  std::vector<std::string_view> words_;
  SolutionBuilder builder_;
  SolutionFile& result_ = builder_.solution;
};

}  // namespace

SolutionFile read_text_solution(const TextFile& file, const Model& model) {
  return Reader(file, model).read();
}

}  // namespace entcap
