#include "writers/table.hpp"

#include "entcap/model_file.hpp"
#include "writers/names.hpp"

namespace entcap {

Table::Table(const Model& model) {
  variables.reserve(model.variables().size() + 1);
  for (const Column& column : model.variables()) {
    variables.push_back(
        {{name_in_files(model, variables.size()), column.lower, column.upper, column.integer}});
  }
  for (const Term& term : model.objective().terms()) {
    variables[term.variable].cost = term.coefficient;
  }
  if (const double constant = model.objective().constant(); constant != 0 || variables.empty()) {
    variables.push_back({{std::string(constant_name), 1, 1}, constant});
  }

  rows.reserve(model.constraints().size());
  for (std::size_t i = 0; i < model.constraints().size(); ++i) {
    const Row& row = model.constraints()[i];
    std::string name = row_name(model, i);
    if (row.lower == row.upper) {
      rows.push_back({std::move(name), &row.body, 'E', row.lower});
    } else if (row.upper == infinity) {
      rows.push_back({std::move(name), &row.body, 'G', row.lower});
    } else if (row.lower == -infinity) {
      rows.push_back({std::move(name), &row.body, 'L', row.upper});
    } else {
      // LP has no portable range, and MPS gives one as a difference, which rounds.
      rows.push_back({name + "_lo", &row.body, 'G', row.lower});
      rows.push_back({name + "_hi", &row.body, 'L', row.upper});
    }
  }
  static const Expression nothing;
  if (rows.empty()) rows.push_back({std::string(no_row_name), &nothing, 'G', 0});
}

}  // namespace entcap
