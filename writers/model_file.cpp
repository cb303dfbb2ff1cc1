#include "entcap/model_file.hpp"

#include <fmt/format.h>

#include <optional>

#include "entcap/atomic_file.hpp"
#include "entcap/error.hpp"
#include "entcap/names.hpp"
#include "network/formats/text.hpp"
#include "writers/formats.hpp"

namespace entcap {
namespace {

namespace fs = std::filesystem;

std::optional<ModelFormat> find_format(std::string_view prefix, std::string_view text) {
  for (const ModelFormat format : {ModelFormat::lp, ModelFormat::mps, ModelFormat::nl}) {
    if (same_word(text, fmt::format("{}{}", prefix, name_of(format)))) return format;
  }
  return std::nullopt;
}

void write_names(const Model& model, fs::path file, const char* extension,
                 void (*write)(const Model&, TextSink&)) {
  write_atomically(file.replace_extension(extension), [&](std::ostream& out) {
    TextSink sink(out);
    write(model, sink);
    sink.flush();
  });
}

}  // namespace

template <>
const std::vector<std::string>& names_of<ModelFormat>() {
  static const std::vector<std::string> names = {"lp", "mps", "nl"};
  return names;
}

std::string_view name_of(ModelFormat format) {
  return names_of<ModelFormat>()[static_cast<std::size_t>(format)];
}

ModelFormat model_format_named(std::string_view name) {
  if (const auto format = find_format("", name)) return *format;
  throw InputError(fmt::format("'{}' is no model format; choose lp, mps or nl", name));
}

ModelFormat model_format_of(const fs::path& file) {
  if (const auto format = find_format(".", file.extension().string())) return *format;
  throw InputError(file.string(), 0, "a model file's name must end in .lp, .mps or .nl");
}

void write_model(const Model& model, std::ostream& out, ModelFormat format,
                 std::string_view comment) {
  TextSink sink(out);
  if (format == ModelFormat::lp) write_lp(model, comment, sink);
  if (format == ModelFormat::mps) write_mps(model, comment, sink);
  if (format == ModelFormat::nl) write_nl(model, comment, sink);
  sink.flush();
}

void write_model(const Model& model, const fs::path& file, std::string_view comment) {
  const ModelFormat format = model_format_of(file);
  write_atomically(file, [&](std::ostream& out) { write_model(model, out, format, comment); });
  if (format != ModelFormat::nl) return;
  write_names(model, file, ".row", write_nl_row_names);
  write_names(model, file, ".col", write_nl_column_names);
}

int objective_sign(const Model& model, ModelFormat format) {
  // Most readers ignore or refuse OBJSENSE.
  return format == ModelFormat::mps && model.sense() == Sense::maximize ? -1 : 1;
}

}  // namespace entcap
