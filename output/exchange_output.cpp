#include <fmt/format.h>

#include <algorithm>

#include "entcap/output.hpp"
#include "network/formats/text.hpp"
#include "output/fields.hpp"
#include "output/question_output.hpp"

namespace entcap {

std::string collection_text(const Collection& collection) {
  return capacity_text(collection.question, {collection.result});
}

std::string collection_json(const Collection& collection) {
  std::vector<JsonObject> unsettled;
  for (const auto& [file, shortfall, detail] : collection.unsettled) {
    unsettled.emplace_back()
        .add("file", file.string())
        .add("reason", name_of(shortfall))
        .add("detail", detail);
  }
  return answer_fields(collection.question, collection.result)
      .add("files", collection.models)
      .add("unsettled", unsettled)
      .line();
}

std::vector<std::string> collection_warnings(const Collection& collection) {
  constexpr std::size_t most_named = 50;
  const std::vector<Unsettled>& all = collection.unsettled;
  std::vector<std::string> warnings;
  if (all.empty()) return warnings;
  for (std::size_t i = 0; i < std::min(all.size(), most_named); ++i) {
    warnings.push_back(
        fmt::format("{}: {}: {}", all[i].file.string(), name_of(all[i].shortfall), all[i].detail));
  }
  warnings.push_back(fmt::format("no proven optimum for {} of {} models, which widens the bounds{}",
                                 all.size(), collection.models,
                                 all.size() > most_named ? "; --json names them all" : ""));
  return warnings;
}

std::string export_text(const ExportedModel& model, const std::filesystem::path& file) {
  const double factor = model.objective_factor;
  return fmt::format(
      "Wrote {}: {} variables, {} constraints.\nIts optimum is the snapshot's capacity{}.\n",
      file.string(), model.variables, model.constraints,
      factor == 1 ? "" : fmt::format(" times {}", factor));
}

std::string export_json(const ExportedModel& model, const std::filesystem::path& file) {
  return fmt::format(
      "{{\"file\": {}, \"variables\": {}, \"constraints\": {}, \"objective_factor\": {}}}\n",
      json_string(file.string()), model.variables, model.constraints, model.objective_factor);
}

std::string export_text(const ExportSummary& summary, const std::filesystem::path& folder) {
  return fmt::format(
      "Wrote {} and {}, for {} of probability {:.6g}.\n"
      "Put each solution beside its model as NAME.sol, NAME.json or NAME.xml,\n"
      "then run `entcap collect {}`.\n",
      count_of(summary.models, "model file"), summary.manifest.string(),
      count_of(summary.snapshots, "snapshot"), summary.probability, folder.string());
}

std::string export_json(const ExportSummary& summary) {
  return fmt::format(
      "{{\"manifest\": {}, \"snapshots\": {}, \"files\": {}, \"probability\": {}}}\n",
      json_string(summary.manifest.string()), summary.snapshots, summary.models,
      summary.probability);
}

}  // namespace entcap
