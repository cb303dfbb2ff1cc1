#include <algorithm>
#include <stdexcept>

#include "tests/models/readers.hpp"

#ifdef ENTCAP_HAS_ASL
// Last, since it defines macros for many plain words. They all expect a variable named `asl`.
#include <getstub.h>

namespace entcap::test {
namespace {

/// Integers stand last in each group of variables.
bool is_integer(const ASL* asl, int j) {
  const auto among_last = [j](int count, int end) { return j >= end - count && j < end; };
  return among_last(nlvbi, nlvb) || among_last(nlvci, nlvc) || among_last(nlvoi, nlvo) ||
         among_last(nbv + niv, n_var);
}

}  // namespace

bool AmplFile::available() {
  return true;
}

AmplFile::AmplFile(const std::string& file) {
  ASL* asl = ASL_alloc(ASL_read_fg);
  library_.reset(asl, [](ASL* done) { ASL_free(&done); });
  FILE* stream = jac0dim(file.c_str(), static_cast<ftnlen>(file.size()));
  if (fg_read(stream, ASL_return_read_err) != 0) throw std::runtime_error("cannot read " + file);
}

std::size_t AmplFile::variable_count() const {
  const auto* asl = static_cast<ASL*>(library_.get());
  return n_var;
}

Model AmplFile::tangent_model(std::vector<double> point) const {
  auto* asl = static_cast<ASL*>(library_.get());
  Model model;
  for (int j = 0; j < n_var; ++j) {
    if (is_integer(asl, j)) {
      model.add_integer(var_name(j), LUv[2 * j], LUv[2 * j + 1]);
    } else {
      model.add_continuous(var_name(j), LUv[2 * j], LUv[2 * j + 1]);
    }
  }
  const auto step = [&](int j) { return model.variable(j) - point[j]; };
  std::vector<double> values(n_con + 1), jacobian(nzc + 1), gradient(n_var);
  conval(point.data(), values.data(), nullptr);
  jacval(point.data(), jacobian.data(), nullptr);
  for (int i = 0; i < n_con; ++i) {
    Expression tangent = values[i];
    for (const cgrad* entry = Cgrad[i]; entry != nullptr; entry = entry->next) {
      tangent += jacobian[entry->goff] * step(entry->varno);
    }
    model.add_constraint({LUrhs[2 * i], tangent, LUrhs[2 * i + 1]}, con_name(i));
  }
  Expression tangent = objval(0, point.data(), nullptr);
  objgrd(0, point.data(), gradient.data(), nullptr);
  for (int j = 0; j < n_var; ++j) tangent += gradient[j] * step(j);
  objtype[0] != 0 ? model.maximize(tangent) : model.minimize(tangent);
  return model;
}

void AmplFile::write_solution(std::vector<double> values, int code) const {
  auto* asl = static_cast<ASL*>(library_.get());
  solve_result_num = code;
  amplflag = 1;
  write_sol("a solver's message", values.empty() ? nullptr : values.data(), nullptr, nullptr);
}

}  // namespace entcap::test

#else

namespace entcap::test {

bool AmplFile::available() {
  return false;
}
AmplFile::AmplFile(const std::string&) {
  throw std::logic_error("the AMPL Solver Library is not installed");
}
std::size_t AmplFile::variable_count() const {
  return 0;
}
Model AmplFile::tangent_model(std::vector<double>) const {
  return Model();
}
void AmplFile::write_solution(std::vector<double>, int) const {}

}  // namespace entcap::test

#endif
