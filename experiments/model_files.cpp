#include "experiments/model_files.hpp"

#include <fmt/format.h>

#include <cmath>

#include "entcap/error.hpp"
#include "entcap/names.hpp"
#include "exchange/exportable.hpp"
#include "exchange/manifest.hpp"
#include "exchange/selection.hpp"
#include "experiments/journal.hpp"
#include "experiments/parameters.hpp"

namespace entcap::experiments {
namespace {

ModelFormat read_format(const Value& value) {
  read_name(value, names_of<ModelFormat>());
  return model_format_named(value.text());
}

}  // namespace

ModelFiles read_model_files(const Value& entry) {
  if (entry.is_scalar()) return {{.format = read_format(entry)}};
  entry.check_keys({"format", "form", "snapshots"});
  ModelFiles files;
  if (const Value* format = entry.find("format")) files.options.format = read_format(*format);
  if (const Value* form = entry.find("form")) {
    files.options.form = static_cast<Form>(read_name(*form, names_of<Form>()));
  }
  const Value* snapshots = entry.find("snapshots");
  if (snapshots == nullptr || snapshots->text() == "full") return files;
  files.full_snapshot = false;
  try {
    files.options.selection = parse_selection(snapshots->text());
  } catch (const InputError& error) {
    snapshots->fail(error.cause() + "; or full, for every channel up");
  }
  return files;
}

void check_model_files(const Question& question, const ModelFiles& files) {
  check_exportable(question, files.options.form);
  const double most = std::log10(static_cast<double>(most_listed_snapshots));
  if (files.full_snapshot || log10_selected(question, files.options.selection) <= most) return;
  throw InputError(
      fmt::format("models asks for over {} snapshots; select fewer with top:K or sample:N",
                  most_listed_snapshots));
}

std::string write_model_files(const Question& question, const ModelFiles& files,
                              const std::filesystem::path& folder) {
  const ExportOptions& options = files.options;
  std::string kind = fmt::format("{} {} {} {}", name_of(options.format), name_of(options.form),
                                 to_string(options.selection), options.seed);
  // The slot time changes no result, but a manifest holds it.
  if (question.block.slot_time) kind += fmt::format(" {}", *question.block.slot_time);
  std::string path = "models/" + digest_of(question, kind);
  if (files.full_snapshot) {
    path += fmt::format(".{}", name_of(options.format));
    std::filesystem::create_directories(folder / "models");
    if (!std::filesystem::exists(folder / path)) {
      export_snapshot_of(question, full_snapshot_of(question), folder / path, options.form);
    }
  } else if (!std::filesystem::exists(manifest_path(folder / path))) {
    if (export_snapshots_of(question, folder / path, options).manifest.empty()) path.clear();
  }
  return path;
}

}  // namespace entcap::experiments
