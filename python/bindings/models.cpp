// The modelling layer, and the exchange of models with other solvers.
#include "entcap/output.hpp"
#include "entcap/solve.hpp"
#include "python/bindings/options.hpp"

namespace entcap::python {
namespace {

/// An expression, as a coefficient for each tuple of no, one or two variables.
using Polynomial = std::map<std::vector<std::size_t>, double>;

Expression expression_of(const Model& model, const Polynomial& polynomial) {
  Expression sum;
  for (const auto& [variables, coefficient] : polynomial) {
    Expression term = coefficient;
    for (const std::size_t variable : variables) term *= model.variable(variable);
    sum += term;
  }
  return sum;
}

py::dict polynomial_of(const Expression& expression) {
  py::dict terms;
  if (expression.constant() != 0) terms[py::tuple()] = expression.constant();
  for (const Term& term : expression.terms())
    terms[py::make_tuple(term.variable)] = term.coefficient;
  for (const Product& product : expression.products())
    terms[py::make_tuple(product.first, product.second)] = product.coefficient;
  return terms;
}

py::tuple solve_model(const Model& given_model, const py::dict& given,
                      const std::vector<double>& start) {
  constexpr const char* statuses[] = {"optimal",    "infeasible", "unbounded",
                                      "time-limit", "node-limit", "interrupted"};
  Supervisor supervisor;
  SolveOptions options{.interrupt = supervisor.interrupt()};
  options.time_limit = Keywords(given).get<double>("time_limit");
  options.node_limit = Keywords(given).get<std::uint64_t>("node_limit");
  // Another Python thread may change the original while the GIL is released.
  const Solution solution =
      supervisor.run([&, model = given_model] { return solve(model, options, start); });
  return py::make_tuple(statuses[static_cast<int>(solution.status)], solution.objective,
                        solution.bound, solution.values, solution.nodes);
}

void bind_model(py::module_& module) {
  py::class_<Model>(module, "Model")
      .def(py::init<std::string>())
      .def("name", &Model::name)
      .def("add_variable",
           [](Model& model, const std::string& name, double lower, double upper, bool integer) {
             return (integer ? model.add_integer(name, lower, upper)
                             : model.add_continuous(name, lower, upper))
                 .index();
           })
      .def("add_constraint",
           [](Model& model, const std::string& name, double lower, const Polynomial& body,
              double upper) {
             return model.add_constraint({lower, expression_of(model, body), upper}, name);
           })
      .def("set_objective",
           [](Model& model, bool maximize, const Polynomial& terms) {
             const Expression objective = expression_of(model, terms);
             maximize ? model.maximize(objective) : model.minimize(objective);
           })
      .def("variables",
           [](const Model& model) {
             py::list rows;
             for (const Column& column : model.variables())
               rows.append(py::make_tuple(column.name, column.lower, column.upper, column.integer));
             return rows;
           })
      .def("constraints",
           [](const Model& model) {
             py::list rows;
             for (const Row& row : model.constraints())
               rows.append(py::make_tuple(row.name, row.lower, polynomial_of(row.body), row.upper));
             return rows;
           })
      .def("objective",
           [](const Model& model) {
             return py::make_tuple(model.sense() == Sense::maximize,
                                   polynomial_of(model.objective()));
           })
      .def("violations",
           [](const Model& model, const std::vector<double>& values) {
             std::vector<std::string> texts;
             for (const Violation& violation : model.evaluate(values).violations)
               texts.push_back(model.describe(violation));
             return texts;
           })
      .def("write", [](const Model& model, const std::string& file,
                       const std::string& comment) { write_model(model, file, comment); })
      .def("solve", solve_model);
}

using Texts = std::pair<std::string, std::string>;

Texts export_one(const Question& question, const Snapshot& snapshot, const std::string& file,
                 const std::string& form) {
  return Supervisor().run([&] {
    const ExportedModel model =
        export_snapshot_of(question, snapshot, file, named<Form>(form, "form"));
    return Texts{export_json(model, file), export_text(model, file)};
  });
}

Texts export_many(const Question& question, const std::string& folder, const py::dict& given,
                  const py::object& progress) {
  Supervisor supervisor(progress);
  const Keywords keywords(given);
  ExportOptions options{
      .selection = parse_selection(keywords.get<std::string>("snapshots").value_or("")),
      .interrupt = supervisor.interrupt(),
      .progress = [&](double fraction) { supervisor.report(fraction); }};
  options = keywords.applied_to(options);
  return supervisor.run([&] {
    const ExportSummary summary = export_snapshots_of(question, folder, options);
    return Texts{export_json(summary), export_text(summary, folder)};
  });
}

Texts collect_solutions(const std::string& folder, const py::dict& given,
                        const py::object& progress) {
  Supervisor supervisor(progress);
  const Keywords keywords(given);
  CollectOptions options{.interrupt = supervisor.interrupt(),
                         .progress = [&](double fraction) { supervisor.report(fraction); }};
  options = keywords.applied_to(options);
  return supervisor.run([&] {
    const Collection collection = collect(folder, options);
    for (const std::string& warning : collection_warnings(collection)) supervisor.warner()(warning);
    return Texts{collection_json(collection), collection_text(collection)};
  });
}

}  // namespace

void bind_models(py::module_& module) {
  bind_model(module);
  module.def("export_one", export_one)
      .def("export_many", export_many)
      .def("collect", collect_solutions)
      .def("snapshot_model",
           [](const Question& question, const Snapshot& snapshot, const std::string& form) {
             return Supervisor().run([&] {
               const SnapshotModel built(question, snapshot, named<Form>(form, "form"));
               return std::pair{built.model(), built.objective_factor()};
             });
           });
}

}  // namespace entcap::python
