#include "capacity/job_fields.hpp"

#include <fmt/format.h>

#include "network/canonical_form.hpp"

namespace entcap {
namespace {

template <class Value>
std::string text(const Value& value) {
  return fmt::format("{}", value);
}

template <class Value>
std::string text(const std::optional<Value>& value) {
  return value ? text(*value) : "not set";
}

std::string name_of(const QuestionField& field, const Network& network) {
  if (field.list.empty()) return fmt::format("the {}", field.key);
  const std::string_view item = field.list.substr(0, field.list.size() - 1);
  const bool by_id = item == "node" && field.key != "id";
  return fmt::format(
      "{} of the network's {} {}", field.key == "from" || field.key == "to" ? "an end" : field.key,
      item, by_id ? fmt::format("'{}'", network.nodes()[field.index].id) : text(field.index));
}

}  // namespace

std::vector<JobField> option_fields(const CapacityOptions& options) {
  // A new option stops this from compiling, until it is either listed or passed over on purpose.
  [[maybe_unused]] const auto& [method, solver, policy, time_limit, gap, samples, snapshots, seed,
                                confidence, threads, memory_limit, checkpoint, checkpoint_interval,
                                interrupt, progress, team, risk, clock] = options;
  return {{"the method", text(name_of(method))},
          {"the solver", text(name_of(solver))},
          {"the policy", text(name_of(policy))},
          {"the time limit", text(time_limit)},
          {"the gap", text(gap)},
          {"the number of samples", text(samples)},
          {"the number of snapshots", text(snapshots)},
          {"the seed", text(seed)},
          {"the confidence", text(confidence)},
          {"the risk", text(risk)},
          {"the checkpoint",
           checkpoint.empty() ? "not set" : fmt::format("'{}'", checkpoint.string())}};
}

std::vector<JobField> job_fields(const Question& question, const CapacityOptions& options) {
  const Network& network = question.network;
  std::vector<JobField> fields{{"the network's number of nodes", text(network.nodes().size())},
                               {"the network's number of links", text(network.links().size())}};
  for_each_field(question, [&](QuestionField field) {
    fields.push_back({name_of(field, network), std::move(field.value)});
  });
  for (JobField& field : option_fields(options)) fields.push_back(std::move(field));
  return fields;
}

}  // namespace entcap
