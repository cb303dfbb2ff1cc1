#include <algorithm>
#include <iterator>
#include <map>
#include <sstream>
#include <stdexcept>
#include <utility>

#include "tests/models/readers.hpp"

namespace entcap::test {
namespace {

using Words = std::vector<std::string>;

/// A file's content by name, since bounds come after the rows that use a variable.
struct Draft {
  struct Monomial {
    double coefficient;
    Words factors;
  };
  struct Line {
    char sense = 'N';
    double side = 0;
    std::vector<Monomial> body;
  };

  Model finish() const {
    Model model;
    std::map<std::string, Expression> variables;
    for (const auto& [name, column] : columns) {
      variables[name] = column.integer ? model.add_integer(name, column.lower, column.upper)
                                       : model.add_continuous(name, column.lower, column.upper);
    }
    for (const auto& [name, row] : rows) {
      Expression body;
      for (const Monomial& monomial : row.body) {
        Expression term = monomial.coefficient;
        for (const std::string& factor : monomial.factors) term *= variables.at(factor);
        body += term;
      }
      if (row.sense == 'N') {
        maximize ? model.maximize(body) : model.minimize(body);
      } else {
        model.add_constraint(
            {row.sense == 'L' ? -infinity : row.side, body, row.sense == 'G' ? infinity : row.side},
            name);
      }
    }
    return model;
  }

  std::map<std::string, Column> columns;
  std::map<std::string, Line> rows;
  bool maximize = false;
};

/// Calls `visit` with each section's heading and the words of each of its indented lines.
template <class Visit>
void for_each_line(const std::string& text, char comment, Visit visit) {
  std::istringstream lines(text);
  std::string heading;
  for (std::string line; std::getline(lines, line);) {
    if (line.size() > 255) throw std::runtime_error("a line is too long");
    std::istringstream words(line);
    if (line[0] == ' ') {
      visit(heading, Words(std::istream_iterator<std::string>(words), {}));
    } else if (line[0] != comment) {
      heading = line;
    }
  }
}

bool is_number(const std::string& word) {
  return word.find_first_of("0123456789") == (word[0] == '-' ? 1U : 0U);
}

/// Reads "name: + 2 x + [ 3 x * y - z ^2 ] / 2 <= 4" and any rows after it.
void read_lp_rows(const Words& words, Draft& draft) {
  Draft::Line* row = nullptr;
  double coefficient = 1;
  for (auto word = words.begin(); word != words.end(); ++word) {
    if (word->back() == ':') {
      row = &draft.rows[word->substr(0, word->size() - 1)];
    } else if (row == nullptr) {
      throw std::runtime_error("a row has no name");
    } else if (*word == "+" || *word == "-") {
      coefficient = *word == "+" ? 1 : -1;
    } else if (is_number(*word)) {
      coefficient *= std::stod(*word);
    } else if (*word == "*" || *word == "^2") {
      Words& factors = row->body.back().factors;
      factors.push_back(*word == "*" ? *++word : Words::value_type(factors[0]));
    } else if (*word == "/") {
      const double divisor = std::stod(*++word);
      for (auto& item : row->body) item.coefficient /= item.factors.size() == 2 ? divisor : 1;
    } else if (word->back() == '=') {
      row->sense = *word == "<=" ? 'L' : *word == ">=" ? 'G' : 'E';
      row->side = std::stod(*++word);
    } else if (*word != "[" && *word != "]") {
      row->body.push_back({coefficient, {*word}});
      draft.columns[*word];
    }
  }
}

void read_lp_bound(const Words& words, Draft& draft) {
  Column& column = draft.columns.at(words[words.size() == 5 ? 2 : 0]);
  if (words[1] == "free") {
    column.lower = -infinity;
  } else if (words.size() == 5) {
    column.lower = std::stod(words[0]);
    column.upper = std::stod(words[4]);
  } else {
    column.lower = std::stod(words[2]);
    if (words[1] == "=") column.upper = column.lower;
  }
}

void read_mps_bound(const Words& words, Column& column) {
  const std::string& kind = words[0];
  if (kind == "LO" || kind == "FX") column.lower = std::stod(words[3]);
  if (kind == "UP" || kind == "FX") column.upper = std::stod(words[3]);
  if (kind == "MI" || kind == "FR") column.lower = -infinity;
  if (kind == "PL" || kind == "FR") column.upper = infinity;
}

}  // namespace

Model read_lp(const std::string& text) {
  Draft draft;
  Words rows;
  for_each_line(text, '\\', [&](const std::string& heading, const Words& words) {
    if (heading == "Maximize") draft.maximize = true;
    if (heading == "Bounds") {
      read_lp_rows(std::exchange(rows, {}), draft);
      read_lp_bound(words, draft);
    } else if (heading == "Generals") {
      draft.columns.at(words[0]).integer = true;
    } else {
      rows.insert(rows.end(), words.begin(), words.end());
    }
  });
  return draft.finish();
}

Model read_mps(const std::string& text) {
  Draft draft;
  bool integer = false;
  for_each_line(text, '*', [&](const std::string& heading, const Words& words) {
    if (heading == "ROWS") {
      draft.rows[words[1]].sense = words[0][0];
    } else if (words[1] == "'MARKER'") {
      integer = words[2] == "'INTORG'";
    } else if (heading == "COLUMNS") {
      // Most readers take an integer with no bounds for a binary.
      draft.columns[words[0]] = {.upper = integer ? 1 : infinity, .integer = integer};
      draft.rows.at(words[1]).body.push_back({std::stod(words[2]), {words[0]}});
    } else if (heading == "RHS") {
      draft.rows.at(words[1]).side = std::stod(words[2]);
    } else if (heading == "BOUNDS") {
      read_mps_bound(words, draft.columns.at(words[2]));
    } else {
      const bool objective = heading == "QUADOBJ";
      const double entry = std::stod(words[2]) / (objective && words[0] == words[1] ? 2 : 1);
      draft.rows.at(objective ? "obj" : heading.substr(std::string("QCMATRIX ").size()))
          .body.push_back({entry, {words[0], words[1]}});
    }
  });
  return draft.finish();
}

}  // namespace entcap::test
