// Writes a model, linear or quadratic, for another solver.
//
//   entcap::write_model(model, "plan.lp");  // or plan.mps, or plan.nl
//
// The same model always gives the same bytes, with numbers at round-trip precision.
// docs/modelling.md says how the files are laid out.
#pragma once

#include <cstddef>
#include <filesystem>
#include <iosfwd>
#include <string>
#include <string_view>

#include "entcap/model.hpp"

namespace entcap {

enum class ModelFormat {
  lp,   ///< CPLEX-style LP.
  mps,  ///< Free MPS, with QCMATRIX and QUADOBJ. It always minimises.
  nl,   ///< AMPL's text NL.
};

/// "lp", "mps" or "nl".
std::string_view name_of(ModelFormat format);
/// The format of that name, in either case. Throws InputError for any other.
ModelFormat model_format_named(std::string_view name);
/// The format that a file's extension names. Throws InputError for any other.
ModelFormat model_format_of(const std::filesystem::path& file);

/// `comment` is any text for the head of the file. Throws Error if the stream fails.
void write_model(const Model& model, std::ostream& out, ModelFormat format,
                 std::string_view comment = "");
/// Writes the file atomically, in the format of its extension. Beside NAME.nl it also writes the
/// names of the rows and the variables, as NAME.row and NAME.col.
void write_model(const Model& model, const std::filesystem::path& file,
                 std::string_view comment = "");

/// -1 where the file minimises the negated objective of a maximisation, else 1.
int objective_sign(const Model& model, ModelFormat format);

/// What files call a variable, such as "v3_water": unique, short and legal in every format.
std::string name_in_files(const Model& model, std::size_t variable);

}  // namespace entcap
