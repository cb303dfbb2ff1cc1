// The last part of the table of settings, for single commands, and the table as a whole.
#include "capacity/settings.hpp"
#include "entcap/collect.hpp"
#include "entcap/error.hpp"
#include "entcap/experiment.hpp"
#include "entcap/export.hpp"
#include "entcap/names.hpp"
#include "entcap/planning.hpp"
#include "entcap/region.hpp"
#include "entcap/upgrades_picture.hpp"
#include "network/formats/text.hpp"
#include "network/setting_table.hpp"

namespace entcap::rows {
namespace {

void add_commands(Table& table) {
  table.section = "Options";
  table.add("reach", "capacity wanted", amount("C", "", endless), in(&PlanOptions::reach),
            {{"plan", "The capacity that is wanted, per time slot"}});
  table.add("vary", "setting varied", one_of(names_of_varied()), in(&PlanOptions::vary),
            {{"plan", "What is set on every link or node, or for the block (default channels)"}});
  table.add("top", "rows shown", whole("N", 1, UINT32_MAX), {},
            {{"upgrades", "The rows of each table (default 10); JSON always has all"}});
  table.add("snapshot", "snapshot", words("N,N,..."), {},
            {{"route export",
              "The pairs on each link, in file order (default: every channel up)\n"
              "With slots, the whole block's; with a coherence time, by age: 1/0/1,0/0/1"}});
  table.add("solution", "solution", words("FILE"), {},
            {{"route", "Show an external solver's solution of this snapshot's exported model"}});
  table.add("form", "form", one_of(names_of<Form>()), in(&ExportOptions::form),
            {{"export",
              "milp (default): linear, for every solver\n"
              "miqcp: the paper's quadratic program\n"
              "paths: linear, with an integer for each path; it does not grow with the channels, "
              "and it alone states measures, limits and several demands"}});
  table.add("format", "format", one_of(names_of<ModelFormat>()), in(&ExportOptions::format),
            {{"export", "For a folder (default lp)"}});
  table.section = "Limits and resources";
  table.add("max_runs", "most runs", whole("N", 2, 100'000), in(&RegionOptions::most_runs),
            {{"region", "Stop after N runs, each under its own weights (default 200)"}});
  table.section = "Picture";
  table.add("shade", "upgrade shown", one_of(names_of_upgrade_kinds()), {},
            {{"upgrades", "The upgrade that links show (default p)"}});
}

std::vector<Setting> all_rows() {
  Table table{network_settings()};
  std::ranges::copy(run_settings(), std::back_inserter(table.settings));
  const auto also_in = [&](std::string_view name, const std::vector<Setting::Member>& members) {
    Setting& setting = *std::ranges::find(table.settings, name, &Setting::name);
    setting.members.insert(setting.members.end(), members.begin(), members.end());
  };
  also_in("time_limit", in(&CollectOptions::time_limit));
  also_in("seed", in(&ExportOptions::seed));
  also_in("confidence", in(&CollectOptions::confidence));
  also_in("risk", in(&CollectOptions::risk));
  also_in("threads",
          in(&CollectOptions::threads, &ExportOptions::threads, &experiments::RunOptions::threads));
  add_commands(table);
  return table.settings;
}

}  // namespace
}  // namespace entcap::rows

namespace entcap {

const std::vector<Setting>& settings() {
  static const std::vector<Setting> table = rows::all_rows();
  return table;
}

const Setting& setting_named(std::string_view name) {
  const auto found = std::ranges::find(settings(), name, &Setting::name);
  if (found == settings().end()) throw InputError("there is no setting " + in_quotes(name));
  return *found;
}

}  // namespace entcap
