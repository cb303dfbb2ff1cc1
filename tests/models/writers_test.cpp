// Model files, as independent readers and real solvers understand them.
#include <cmath>
#include <set>
#include <sstream>

#include "entcap/error.hpp"
#include "entcap/export.hpp"
#include "entcap/route.hpp"
#include "entcap/solve.hpp"
#include "tests/models/cases.hpp"
#include "tests/models/programs.hpp"
#include "tests/models/readers.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace entcap::test {
namespace {

using Point = std::vector<double>;

bool close(double a, double b, double tolerance) {
  return a == b || std::abs(a - b) <= tolerance * std::max(1.0, std::min(std::abs(a), std::abs(b)));
}

/// The index in a name such as "v12_x"; none for the writers' own stand-ins.
std::optional<std::size_t> index_in(const std::string& name) {
  if (name == "v_one" || name == "c_none") return std::nullopt;
  return std::stoul(name.substr(1));
}

/// A point of the model, in the variables of what was read from its file.
Point translated(const Model& read, const Point& point) {
  Point result;
  for (const Column& column : read.variables()) {
    const std::optional<std::size_t> index = index_in(column.name);
    result.push_back(index ? point.at(*index) : 1);
  }
  return result;
}

bool same_variables(const Model& model, const Model& read, double tolerance) {
  std::set<std::size_t> seen;
  for (const Column& column : read.variables()) {
    const std::optional<std::size_t> index = index_in(column.name);
    const Column wanted = index ? model.variables().at(*index) : Column{"", 1, 1};
    if (index && (!seen.insert(*index).second || column.name != name_in_files(model, *index))) {
      return false;
    }
    if (column.integer != wanted.integer || !close(column.lower, wanted.lower, tolerance) ||
        !close(column.upper, wanted.upper, tolerance)) {
      return false;
    }
  }
  return seen.size() == model.variables().size();
}

/// The value at `point` of the tangent at `base`: for a quadratic, by a central difference.
double tangent(const Expression& body, const Point& base, const Point& point) {
  Point mirrored = base;
  for (std::size_t i = 0; i < base.size(); ++i) mirrored[i] = 2 * base[i] - point[i];
  return body.evaluate(base) + (body.evaluate(point) - body.evaluate(mirrored)) / 2;
}

/// Compares the objective and each row's distance from both its sides at `point`, where the model
/// is taken as its tangents at `base`. A file may split a row in two.
bool same_functions(const Model& model, const Model& read, const Point& base, const Point& point) {
  const Point at = translated(read, point);
  std::vector<std::pair<double, double>> room(model.constraints().size(), {infinity, infinity});
  for (const Row& row : read.constraints()) {
    const double value = row.body.evaluate(at);
    if (const std::optional<std::size_t> index = index_in(row.name)) {
      auto& [below, above] = room.at(*index);
      below = std::min(below, value - row.lower);
      above = std::min(above, row.upper - value);
    } else if (value < row.lower || value > row.upper) {
      return false;
    }
  }
  for (std::size_t i = 0; i < room.size(); ++i) {
    const Row& row = model.constraints()[i];
    const double value = tangent(row.body, base, point);
    if (!close(room[i].first, value - row.lower, 1e-11)) return false;
    if (!close(room[i].second, row.upper - value, 1e-11)) return false;
  }
  return close(read.objective().evaluate(at) * (read.sense() == model.sense() ? 1 : -1),
               tangent(model.objective(), base, point), 1e-11);
}

void check_same(const Model& model, const Model& read, double bound_tolerance = 0) {
  std::mt19937_64 random(1);
  REQUIRE(same_variables(model, read, bound_tolerance));
  for (int round = 0; round < 3; ++round) {
    const Point point = random_point(random, model.variables().size());
    CHECK(same_functions(model, read, point, point));
  }
}

std::string text_of(const Model& model, ModelFormat format, const std::string& comment = "") {
  std::ostringstream out;
  write_model(model, out, format, comment);
  return out.str();
}

/// Random general models, and both forms of some snapshots' models.
std::vector<Model> models_of_every_kind(bool quadratic) {
  std::mt19937_64 random(quadratic ? 1 : 2);
  std::vector<Model> models{Model()};
  for (int round = 0; round < 120; ++round) models.push_back(random_model(random, quadratic));
  for (const SnapshotCase& item : named_cases()) {
    const SnapshotModel program(item.network, item.snapshot, quadratic ? Form::miqcp : Form::milp);
    models.push_back(program.model());
  }
  return models;
}

/// Solves `models`, written with each extension, and compares with `optima`.
void check_optima(Program program, const std::vector<std::string>& extensions,
                  const std::vector<Model>& models, const std::vector<double>& optima) {
  const Scratch folder;
  std::vector<std::string> files;
  std::vector<double> expected;
  for (std::size_t i = 0; i < models.size(); ++i) {
    for (const std::string& extension : extensions) {
      files.push_back(folder.path(std::to_string(files.size()) + extension));
      write_model(models[i], files.back(), "a comment\nEnd \x01 北" + std::string(2000, 'c'));
      expected.push_back(optima[i] * objective_sign(models[i], model_format_of(files.back())));
    }
  }
  solve_files(program, files);
  for (std::size_t i = 0; i < files.size(); ++i) {
    const double reported = reported_optimum(files[i]);
    INFO(files[i] << " gives " << reported << ", not " << expected[i]);
    CHECK(close(reported, expected[i], 1e-7));
  }
}

void check_solver(Program program, const std::vector<std::string>& extensions,
                  int general_models = 25) {
  std::vector<Model> models;
  std::vector<double> optima;
  std::vector<SnapshotCase> cases = named_cases();
  for (const SnapshotCase& item : random_cases(30, 7)) cases.push_back(item);
  for (const SnapshotCase& item : cases) {
    const SnapshotModel form(item.network, item.snapshot);
    models.push_back(form.model());
    optima.push_back(route(item.network, item.snapshot).capacity * form.objective_factor());
  }
  std::mt19937_64 random(8);
  for (int round = 0; round < general_models; ++round) {
    models.push_back(random_model(random, false));
    optima.push_back(solve(models.back()).objective.value_or(infinity));
  }
  check_optima(program, extensions, models, optima);
}

TEST_CASE("CoinUtils reads linear LP and MPS files back") {
  const Scratch folder;
  for (const Model& model : models_of_every_kind(false)) {
    for (const std::string& file : {folder.path("m.lp"), folder.path("m.mps")}) {
      write_model(model, file);
      INFO(read_file(file));
      // Its MPS reader does not round numbers correctly.
      check_same(model, read_with_coin(file), 1e-14);
    }
  }
}

TEST_CASE("CoinUtils reads the quadratic objective of an MPS file") {
  std::mt19937_64 random(3);
  const Scratch folder;
  for (int round = 0; round < 40; ++round) {
    Model model = random_model(random, false);
    const Variable x = model.add_continuous("x");
    model.maximize(model.objective() * (x - 2) + 0.3 * x * x);
    write_model(model, folder.path("m.mps"));
    check_same(model, read_with_coin(folder.path("m.mps")), 1e-14);
  }
}

TEST_CASE("quadratic LP and MPS files mean what the model means") {
  for (const Model& model : models_of_every_kind(true)) {
    const std::string lp = text_of(model, ModelFormat::lp);
    const std::string mps = text_of(model, ModelFormat::mps);
    INFO(lp << mps);
    check_same(model, read_lp(lp));
    check_same(model, read_mps(mps));
  }
}

TEST_CASE("quadratic parts follow each format's convention") {
  Model model;
  const Variable x = model.add_continuous("x");
  const Variable y = model.add_continuous("y");
  model.add_constraint(3 * x * y + 5 * y * y <= 1);
  model.minimize(3 * x * y + 5 * y * y);
  const std::string lp = text_of(model, ModelFormat::lp);
  CHECK_THAT(lp, has("[ + 6 v0_x * v1_y + 10 v1_y ^2 ] / 2\n"));
  CHECK_THAT(lp, has("[ + 3 v0_x * v1_y + 5 v1_y ^2 ] <= 1\n"));
  CHECK_THAT(text_of(model, ModelFormat::mps),
             has("QUADOBJ\n v0_x v1_y 3\n v1_y v1_y 10\n"
                 "QCMATRIX c0\n v0_x v1_y 1.5\n v1_y v0_x 1.5\n v1_y v1_y 5\n"));
}

TEST_CASE("numbers survive to the last bit, whatever the stream's settings") {
  Model model;
  const Variable x = model.add_continuous("x", -0.1, 1e22 / 3);
  model.add_constraint(2.2250738585072014e-308 * x >= 0.1 + 0.2);
  std::ostringstream out;
  out.precision(2);
  out << std::hex << std::showpos;
  write_model(model, out, ModelFormat::lp);
  for (const Model& read : {read_lp(out.str()), read_mps(text_of(model, ModelFormat::mps))}) {
    CHECK(read.variables()[0].upper == 1e22 / 3);
    CHECK(read.constraints()[0].lower == 0.1 + 0.2);
    CHECK(read.constraints()[0].body.terms() == model.constraints()[0].body.terms());
  }
}

TEST_CASE("a failed stream and an unknown extension are errors") {
  std::ostringstream out;
  out.setstate(std::ios::badbit);
  CHECK_THROWS_AS(write_model(Model(), out, ModelFormat::nl), Error);
  CHECK_THROWS_WITH(write_model(Model(), "model.txt"), has(".lp, .mps or .nl"));
  CHECK(model_format_of("MODEL.MPS") == ModelFormat::mps);
}

TEST_CASE("AMPL's reader finds the model's bounds, integrality, rows and Jacobian") {
  SKIP_UNLESS(AmplFile::available(), "libamplsolver-dev is not installed");
  std::mt19937_64 random(4);
  const Scratch folder;
  for (const bool quadratic : {false, true}) {
    for (const Model& model : models_of_every_kind(quadratic)) {
      write_model(model, folder.path("m.nl"), "a comment\n" + std::string(300, 'c'));
      INFO(read_file(folder.path("m.nl")));
      const AmplFile file(folder.path("m.nl"));
      const Model names = file.tangent_model(Point(file.variable_count()));
      REQUIRE(same_variables(model, names, 0));
      CHECK(names.sense() == model.sense());
      const Point base = random_point(random, model.variables().size());
      const Model read = file.tangent_model(translated(names, base));
      CHECK(same_functions(model, read, base, base));
      CHECK(same_functions(model, read, base, random_point(random, base.size())));
    }
  }
}

TEST_CASE("a linear NL file, passed from AMPL's reader to CBC, gives the capacity") {
  SKIP_UNLESS(AmplFile::available(), "libamplsolver-dev is not installed");
  const Scratch folder;
  for (const auto& [name, network, snapshot] : named_cases()) {
    INFO(name);
    const double factor = export_snapshot(network, snapshot, folder.path("m.nl")).objective_factor;
    const AmplFile file(folder.path("m.nl"));
    CHECK_THAT(solve(file.tangent_model(Point(file.variable_count()))).objective.value_or(0),
               near(route(network, snapshot).capacity * factor, 1e-9));
  }
}

TEST_CASE("the cbc program solves LP and MPS files to our optimum") {
  SKIP_UNLESS(is_available(Program::cbc), "coinor-cbc is not installed");
  check_solver(Program::cbc, {".lp", ".mps"});
}

TEST_CASE("glpsol solves LP and MPS files to our optimum") {
  SKIP_UNLESS(is_available(Program::glpsol), "glpk-utils is not installed");
  check_solver(Program::glpsol, {".lp", ".mps"});
}

TEST_CASE("lp_solve solves MPS files to our optimum") {
  SKIP_UNLESS(is_available(Program::lp_solve), "lp-solve is not installed");
  // Snapshots only: its default branching misses the optimum of a rare general model that it has
  // read correctly, as other branching rules show.
  check_solver(Program::lp_solve, {".mps"}, 0);
}

TEST_CASE("HiGHS solves LP and MPS files to our optimum, quadratic objectives too") {
  SKIP_UNLESS(is_available(Program::highs), "needs HiGHS");
  check_solver(Program::highs, {".lp", ".mps"});
  Model bowl;
  const Variable x = bowl.add_continuous("x", -10, 10);
  const Variable y = bowl.add_continuous("y", -10, 10);
  bowl.add_constraint(x + y <= 100);
  bowl.maximize(5 - (x + y - 3) * (x + y - 3) - (x - 1) * (x - 1));
  check_optima(Program::highs, {".lp", ".mps"}, {bowl}, {5});
}

}  // namespace
}  // namespace entcap::test
