// The format is described in David M. Gay, "Writing .nl Files".
#include <algorithm>
#include <array>
#include <numeric>

#include "entcap/model_file.hpp"
#include "writers/formats.hpp"
#include "writers/names.hpp"

namespace entcap {
namespace {

/// The groups of variables, in the order that NL demands. The first six are nonlinear: in both
/// the rows and the objective, in the rows alone, or in the objective alone.
enum Group : std::size_t {
  both_continuous,
  both_integer,
  rows_continuous,
  rows_integer,
  objective_continuous,
  objective_integer,
  linear_continuous,
  linear_binary,
  linear_integer,
  group_count
};

Group group_of(const Column& column, bool in_rows, bool in_objective) {
  if (in_rows && in_objective) return column.integer ? both_integer : both_continuous;
  if (in_rows) return column.integer ? rows_integer : rows_continuous;
  if (in_objective) return column.integer ? objective_integer : objective_continuous;
  if (column.is_binary()) return linear_binary;
  return column.integer ? linear_integer : linear_continuous;
}

/// The order of the variables and the header's counts, derived together so that they agree.
struct VariableOrder {
  explicit VariableOrder(const Model& model) {
    const std::size_t count = model.variables().size();
    std::vector<bool> in_rows(count), in_objective(count);
    const auto mark = [](const Expression& body, std::vector<bool>& marks) {
      for (const Product& item : body.products()) marks[item.first] = marks[item.second] = true;
    };
    for (const Row& row : model.constraints()) mark(row.body, in_rows);
    mark(model.objective(), in_objective);

    std::array<std::vector<std::size_t>, group_count> groups;
    for (std::size_t j = 0; j < count; ++j) {
      groups[group_of(model.variables()[j], in_rows[j], in_objective[j])].push_back(j);
    }
    position.resize(count);
    for (std::size_t group = 0; group < group_count; ++group) {
      size[group] = groups[group].size();
      for (const std::size_t j : groups[group]) {
        position[j] = variables.size();
        variables.push_back(j);
      }
    }
  }

  std::size_t before(Group group) const {
    return std::accumulate(size.begin(), size.begin() + group, std::size_t{0});
  }

  std::vector<std::size_t> variables;
  std::vector<std::size_t> position;
  std::array<std::size_t, group_count> size{};
};

/// The model's rows, the nonlinear ones first.
std::vector<std::size_t> row_order(const Model& model) {
  std::vector<std::size_t> rows(model.constraints().size());
  std::iota(rows.begin(), rows.end(), 0);
  std::stable_partition(rows.begin(), rows.end(), [&](std::size_t i) {
    return !model.constraints()[i].body.products().empty();
  });
  return rows;
}

class NlWriter {
 public:
  NlWriter(const Model& model, TextSink& out) : model_(model), order_(model), out_(out) {
    for (const std::size_t i : row_order(model)) rows_.push_back(&model.constraints()[i]);
    for (const Row* row : rows_) jacobian_.push_back(entries(row->body));
    gradient_ = entries(model.objective());
  }

  void write(std::string_view comment) {
    out_.line("g3 1 1 0\t# ", problem_name(model_), " ", on_one_line(comment));
    write_counts();
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      out_.line("C", i);
      write_nonlinear_part(rows_[i]->body);
    }
    out_.line("O0 ", model_.sense() == Sense::maximize ? 1 : 0);
    write_nonlinear_part(model_.objective());
    if (!rows_.empty()) out_.line("r");
    for (const Row* row : rows_) write_bounds(row->lower, row->upper);
    write_variable_bounds();
    write_column_starts();
    for (std::size_t i = 0; i < rows_.size(); ++i) write_entries("J", i, jacobian_[i]);
    write_entries("G", 0, gradient_);
  }

 private:
  /// Readers refuse a file with no variable.
  std::size_t columns() const { return std::max<std::size_t>(1, order_.variables.size()); }

  /// Every variable of `body` by its position in the file, with its linear coefficient or 0.
  std::vector<Term> entries(const Expression& body) const {
    std::vector<Term> result;
    result.reserve(body.terms().size() + 2 * body.products().size());
    for (const Term& term : body.terms()) {
      result.push_back({order_.position[term.variable], term.coefficient});
    }
    for (const Product& product : body.products()) {
      result.push_back({order_.position[product.first], 0});
      result.push_back({order_.position[product.second], 0});
    }
    std::sort(result.begin(), result.end(), [](const Term& a, const Term& b) {
      return std::pair(a.variable, a.coefficient == 0) < std::pair(b.variable, b.coefficient == 0);
    });
    const auto same = [](const Term& a, const Term& b) { return a.variable == b.variable; };
    result.erase(std::unique(result.begin(), result.end(), same), result.end());
    return result;
  }

  void write_counts() {
    std::size_t ranges = 0, equations = 0, nonlinear = 0, nonzeros = 0;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const Row& row = *rows_[i];
      equations += row.lower == row.upper;
      ranges += row.lower > -infinity && row.lower < row.upper && row.upper < infinity;
      nonlinear += !row.body.products().empty();
      nonzeros += jacobian_[i].size();
    }
    const std::size_t in_both = order_.before(rows_continuous);
    const std::size_t in_rows = order_.before(objective_continuous);
    const std::size_t in_any = order_.before(linear_continuous);
    // Each count is the length of a prefix, so the objective's takes in the rows' variables too.
    const std::size_t in_objective = in_any > in_rows ? in_any : in_both;
    const auto& size = order_.size;
    out_.line(" ", columns(), " ", rows_.size(), " 1 ", ranges, " ", equations,
              "\t# variables, rows, objectives, ranges, equations");
    out_.line(" ", nonlinear, " ", model_.objective().products().empty() ? 0 : 1,
              "\t# nonlinear rows, objectives");
    out_.line(" 0 0\t# network rows");
    out_.line(" ", in_rows, " ", in_objective, " ", in_both,
              "\t# nonlinear variables in rows, objectives, both");
    out_.line(" 0 0 0 1\t# network variables, functions, arithmetic, flags");
    out_.line(" ", size[linear_binary], " ", size[linear_integer], " ", size[both_integer], " ",
              size[rows_integer], " ", size[objective_integer],
              "\t# binary, integer, nonlinear integer in both, rows, objectives");
    out_.line(" ", nonzeros, " ", gradient_.size(), "\t# nonzeros in the Jacobian, the gradient");
    out_.line(" ", longest_name, " ", longest_name, "\t# longest names of rows, variables");
    out_.line(" 0 0 0 0 0\t# common expressions");
  }

  /// In prefix notation: o0 adds two operands, o54 three or more, and o2 multiplies.
  void write_nonlinear_part(const Expression& body) {
    const bool constant = body.constant() != 0 || body.products().empty();
    const std::size_t operands = body.products().size() + (constant ? 1 : 0);
    if (operands == 2) out_.line("o0");
    if (operands > 2) out_.line("o54\n", operands);
    for (const Product& product : body.products()) {
      out_.line("o2\nn", product.coefficient, "\no2\nv", order_.position[product.first], "\nv",
                order_.position[product.second]);
    }
    if (constant) out_.line("n", body.constant());
  }

  void write_bounds(double lower, double upper) {
    if (lower == upper) {
      out_.line("4 ", lower);
    } else if (lower > -infinity && upper < infinity) {
      out_.line("0 ", lower, " ", upper);
    } else if (upper < infinity) {
      out_.line("1 ", upper);
    } else if (lower > -infinity) {
      out_.line("2 ", lower);
    } else {
      out_.line("3");
    }
  }

  void write_variable_bounds() {
    out_.line("b");
    for (const std::size_t j : order_.variables) {
      write_bounds(model_.variables()[j].lower, model_.variables()[j].upper);
    }
    if (order_.variables.empty()) write_bounds(1, 1);
  }

  void write_column_starts() {
    std::vector<std::size_t> counts(columns());
    for (const std::vector<Term>& row : jacobian_) {
      for (const Term& entry : row) ++counts[entry.variable];
    }
    std::partial_sum(counts.begin(), counts.end(), counts.begin());
    counts.pop_back();
    out_.line("k", counts.size());
    for (const std::size_t count : counts) out_.line(count);
  }

  void write_entries(std::string_view segment, std::size_t index, const std::vector<Term>& terms) {
    if (!terms.empty()) out_.line(segment, index, " ", terms.size());
    for (const Term& term : terms) out_.line(term.variable, " ", term.coefficient);
  }

  const Model& model_;
  VariableOrder order_;
  TextSink& out_;
  std::vector<const Row*> rows_;
  std::vector<std::vector<Term>> jacobian_;
  std::vector<Term> gradient_;
};

}  // namespace

void write_nl(const Model& model, std::string_view comment, TextSink& out) {
  NlWriter(model, out).write(comment);
}

void write_nl_row_names(const Model& model, TextSink& out) {
  for (const std::size_t row : row_order(model)) out.line(row_name(model, row));
  out.line(objective_name);
}

void write_nl_column_names(const Model& model, TextSink& out) {
  for (const std::size_t variable : nl_variable_order(model)) {
    out.line(name_in_files(model, variable));
  }
  if (model.variables().empty()) out.line(constant_name);
}

std::vector<std::size_t> nl_variable_order(const Model& model) {
  return VariableOrder(model).variables;
}

}  // namespace entcap
