#pragma once

#include <string>
#include <vector>

#include "entcap/model.hpp"

namespace entcap {

/// A model as LP and MPS files hold it, with the cases removed on which their readers disagree:
/// it has a variable and a row, no objective constant, and one side to each row.
struct Table {
  struct Variable {
    Column column;
    double cost = 0;
  };
  struct Relation {
    std::string name;
    /// Points into the model.
    const Expression* body = nullptr;
    /// 'L' for ≤, 'G' for ≥, 'E' for =.
    char sense = 'E';
    double side = 0;
  };

  explicit Table(const Model& model);
  const std::string& name(std::size_t variable) const { return variables[variable].column.name; }

  std::vector<Variable> variables;
  std::vector<Relation> rows;
};

}  // namespace entcap
