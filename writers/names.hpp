// Names that every reader takes: a letter and an index, which make them unique and no keyword,
// then the start of the model's own name in ASCII letters, digits and underscores.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "entcap/model.hpp"

namespace entcap {

inline constexpr std::size_t longest_name = 60;
inline constexpr std::string_view objective_name = "obj";
/// A variable fixed at 1, after all the others. It carries the objective's constant, which readers
/// of LP and MPS treat in three different ways, and stands in when a model has no variable.
inline constexpr std::string_view constant_name = "v_one";
/// The empty row that stands in when a model has no constraint.
inline constexpr std::string_view no_row_name = "c_none";

std::string row_name(const Model& model, std::size_t row);
std::string problem_name(const Model& model);

}  // namespace entcap
