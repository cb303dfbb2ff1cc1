#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "entcap/model.hpp"
#include "writers/text_sink.hpp"

namespace entcap {

void write_lp(const Model& model, std::string_view comment, TextSink& out);
void write_mps(const Model& model, std::string_view comment, TextSink& out);
void write_nl(const Model& model, std::string_view comment, TextSink& out);
void write_nl_row_names(const Model& model, TextSink& out);
void write_nl_column_names(const Model& model, TextSink& out);

/// The model's variables in the order of its NL file. LP and MPS files keep the model's own order.
std::vector<std::size_t> nl_variable_order(const Model& model);

}  // namespace entcap
