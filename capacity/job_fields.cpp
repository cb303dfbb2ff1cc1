#include "capacity/job_fields.hpp"

#include <fmt/format.h>

#include "capacity/settings.hpp"
#include "network/canonical_form.hpp"
#include "network/setting_table.hpp"

namespace entcap {
namespace {

std::string name_of(const QuestionField& field, const Network& network) {
  if (field.list.empty()) return fmt::format("the {}", field.key);
  const std::string_view item = field.list.substr(0, field.list.size() - 1);
  const bool by_id = item == "node" && field.key != "id";
  return fmt::format(
      "{} of the network's {} {}", field.key == "from" || field.key == "to" ? "an end" : field.key,
      item,
      by_id ? fmt::format("'{}'", network.nodes()[field.index].id) : std::to_string(field.index));
}

}  // namespace

std::vector<JobField> option_fields(const CapacityOptions& options) {
  // A new option stops this from compiling, until it has a row or is passed over on purpose.
  [[maybe_unused]] const auto& [method, solver, policy, time_limit, gap, samples, snapshots, seed,
                                confidence, threads, memory_limit, checkpoint, checkpoint_interval,
                                interrupt, progress, team, risk, clock] = options;
  std::vector<JobField> fields;
  for (const Setting& setting : run_settings()) {
    if (setting.traits.recorded == Setting::Recorded::never) continue;
    const SettingValue value = setting.get(options);
    const std::string quote = setting.domain.type == Domain::Type::text ? "'" : "";
    fields.push_back({setting.noun(), has_value(value)
                                          ? fmt::format("{0}{1}{0}", quote, setting_text(value))
                                          : "not set"});
  }
  return fields;
}

std::vector<JobField> job_fields(const Question& question, const CapacityOptions& options) {
  const Network& network = question.network;
  std::vector<JobField> fields{
      {"the network's number of nodes", std::to_string(network.nodes().size())},
      {"the network's number of links", std::to_string(network.links().size())}};
  for_each_field(question, [&](QuestionField field) {
    fields.push_back({name_of(field, network), std::move(field.value)});
  });
  for (JobField& field : option_fields(options)) fields.push_back(std::move(field));
  return fields;
}

}  // namespace entcap
