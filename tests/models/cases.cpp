#include "tests/models/cases.hpp"

#include <array>
#include <cmath>

#include "entcap/network_file.hpp"
#include "tests/support/files.hpp"
#include "tests/support/random_networks.hpp"

namespace entcap::test {
namespace {

double real(std::mt19937_64& random) {
  return static_cast<double>(random() >> 11) * 0x1p-50 - 4;
}

double coefficient(std::mt19937_64& random) {
  return random() % 2 == 0 ? std::round(real(random)) : real(random);
}

std::string hostile_name(std::mt19937_64& random) {
  const std::array<std::string, 16> names{
      "",    "st",  "free",        "inflow",    "nancy", "x[1]",  "e12",    "1",
      "End", "obj", "a b\nBounds", "Zürich 北", "v_one", "\\ *$", "MARKER", std::string(300, 'n')};
  return names[random() % names.size()];
}

/// Adds a variable, and to `point` a value that it may take.
void add_variable(std::mt19937_64& random, Model& model, std::vector<double>& point) {
  const bool integer = random() % 2 == 0;
  double value = integer ? std::round(real(random)) : real(random);
  double lower = value - std::abs(real(random));
  double upper = value + std::abs(real(random));
  const std::uint64_t kind = random() % 7;
  if (kind == 0 || kind == 1) lower = -infinity;
  if (kind == 0 || kind == 2 || kind == 3) upper = infinity;
  if (kind == 4) lower = upper = value;
  if (kind == 3 || kind == 5) lower = 0, value = 1;
  if (kind == 5) upper = 1;
  if (integer) {
    model.add_integer(hostile_name(random), lower, upper);
  } else {
    model.add_continuous(hostile_name(random), lower, upper);
  }
  point.push_back(value);
}

Expression random_expression(std::mt19937_64& random, const Model& model, bool quadratic) {
  Expression sum = random() % 2 == 0 ? 0 : real(random);
  if (model.variables().empty()) return sum;
  const auto pick = [&] { return model.variable(random() % model.variables().size()); };
  for (std::uint64_t left = random() % 12; left > 0; --left) {
    Expression term = coefficient(random);
    term *= pick();
    if (quadratic && random() % 5 == 0) term *= pick();
    sum += term;
  }
  return sum;
}

}  // namespace

Model random_model(std::mt19937_64& random, bool quadratic) {
  Model model(hostile_name(random));
  std::vector<double> point;
  for (std::uint64_t left = random() % 14; left > 0; --left) add_variable(random, model, point);
  for (std::uint64_t left = random() % 6; left > 0; --left) {
    const Expression body = random_expression(random, model, quadratic);
    const double value = body.evaluate(point);
    const double slack = std::abs(real(random));
    const std::array<Constraint, 4> kinds{body <= value + slack, body >= value - slack,
                                          body == value,
                                          Constraint{value - slack, body, value + slack / 3}};
    // An equation on integers alone may have one solution, which no solver finds quickly.
    const std::size_t kind = random() % kinds.size();
    model.add_constraint(kinds[kind == 2 && body.terms().size() > 3 ? 3 : kind],
                         hostile_name(random));
  }
  for (std::size_t i = 0; i < point.size(); ++i) {
    const Column& column = model.variables()[i];
    if (std::isinf(column.upper - column.lower)) model.add_constraint({-9, model.variable(i), 9});
  }
  const Expression objective = random_expression(random, model, quadratic);
  if (random() % 2 == 0) {
    model.maximize(objective);
  } else {
    model.minimize(objective);
  }
  return model;
}

std::vector<double> random_point(std::mt19937_64& random, std::size_t size) {
  std::vector<double> point(size);
  for (double& value : point) value = real(random);
  return point;
}

Network named_network(const std::string& name) {
  const std::string folder = name.starts_with("trap-") ? "tests/networks/" : "configs/networks/";
  return read_network(source_file(folder + name + ".yaml"));
}

std::vector<SnapshotCase> named_cases() {
  std::vector<SnapshotCase> cases;
  for (const char* name :
       {"five-node", "abilene", "abilene-x2", "nsfnet", "surfnet", "trap-cbc-a", "trap-cbc-b",
        "trap-crossing", "trap-faint", "trap-greedy", "trap-max-flow", "trap-merge"}) {
    const Network network = named_network(name);
    cases.push_back({name, network, network.full_snapshot()});
  }
  return cases;
}

std::vector<SnapshotCase> random_cases(int count, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  std::vector<SnapshotCase> cases;
  for (int i = 0; i < count; ++i) {
    const Network network = random_network(random, {4 + i % 5, 7 + i % 7, 1 + i % 3});
    cases.push_back({"random " + std::to_string(i), network, random_snapshot(random, network)});
  }
  return cases;
}

}  // namespace entcap::test
