#include "experiments/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include <iterator>
#include "entcap/ceilings.hpp"
#include "entcap/error.hpp"
#include "entcap/mention.hpp"
#include "entcap/methods.hpp"
#include "entcap/question_advice.hpp"
#include "network/formats/syntax.hpp"
#include "network/formats/text.hpp"
#include "network/generators.hpp"
#include "network/import_advice.hpp"
#include "output/fields.hpp"

namespace entcap::experiments {
namespace {

constexpr std::size_t most_warnings = 20;

void check_top_level(const Value& root) {
  if (!root.is_map()) root.fail("an experiment must be a map with the key 'network'");
  if (const Value* version = root.find("version"); version && parse_real(version->text()) != 1) {
    version->fail("this entcap reads experiments of version 1, but this is version " +
                  in_quotes(version->text()));
  }
  if (root.find("links") != nullptr && root.find("network") == nullptr) {
    root.fail("this is a network, not an experiment: `entcap capacity` takes it");
  }
  std::vector<std::string_view> keys = {"version", "name",   "network", "set",
                                        "sweep",   "models", "average", "figures"};
  for (const std::string_view key : method_keys()) keys.push_back(key);
  root.check_keys(keys);
}

TextFile read_input(const Value& path, Plan& plan) {
  try {
    TextFile file = read_text(path_in(path));
    plan.inputs[path.text()] = file.text;
    return file;
  } catch (const InputError& error) {
    path.fail(error.what());
  }
}

/// Keeps the text of each table that `demands` names, under set or under sweep.
void read_demand_tables(const Value& block, bool sweeps, Plan& plan) {
  const Value* demands = block.find("demands");
  if (demands == nullptr) return;
  if (demands->is_scalar()) read_input(*demands, plan);
  for (const Value& item : demands->children) {
    if (sweeps && item.is_scalar()) read_input(item, plan);
  }
}

Description describe_word(const Value& word, Plan& plan) {
  if (std::error_code ignored; !std::filesystem::exists(path_in(word), ignored)) {
    try {
      if (auto generated = describe_generator_word(word.text())) return std::move(*generated);
    } catch (const InputError& error) {
      word.fail(error.what());
    }
  }
  Description description = describe_text(read_input(word, plan));
  if (description.name.empty()) description.name = path_in(word).stem().string();
  return description;
}

Description describe_entry(const Value& entry, Plan& plan) {
  if (!entry.is_map()) return describe_word(entry, plan);
  if (const Value* file = entry.find("file")) {
    entry.check_keys({"file", "name", "set"});
    Description description = describe_word(*file, plan);
    if (const Value* name = entry.find("name")) description.name = name->text();
    return description;
  }
  Value network = entry;
  std::erase_if(network.children, [&](const Value& child) {
    return child.key == "set" && child.line == entry.at("set").line;
  });
  return describe_yaml(network);
}

/// Tables and legends tell networks apart by name alone.
std::string distinct_name(const std::string& wanted, const std::vector<Subject>& others) {
  std::set<std::string> taken;
  for (const Subject& other : others) taken.insert(other.name());
  std::string name = wanted;
  for (int copy = 2; taken.contains(name); ++copy) name = fmt::format("{} ({})", wanted, copy);
  return name;
}

Subject read_subject(const Value& entry, const Value& root, Plan& plan) {
  Subject subject{.description = describe_entry(entry, plan), .line = entry.line};
  const Description& network = subject.description;
  const auto fix = [&](const std::vector<Variable>& variables) {
    for (const Variable& variable : variables) variable.choices.front().apply(subject.settings);
  };
  fix(read_method_keys(root, network));
  for (const Value* set : {root.find("set"), entry.is_map() ? entry.find("set") : nullptr}) {
    if (set == nullptr) continue;
    fix(read_set(*set, network));
    if (const Value* table = set->find("nodes")) read_input(*table, plan);
    read_demand_tables(*set, false, plan);
  }
  const std::string name =
      distinct_name(network.name.empty() ? "network" : network.name, plan.subjects);
  subject.variables = {{.name = "network",
                        .title = "network",
                        .columns = {"network"},
                        .choices = {{{name}, [](Settings&) {}}}}};
  if (const Value* sweep = root.find("sweep")) {
    for (Variable& variable : read_sweep(*sweep, network)) {
      subject.variables.push_back(std::move(variable));
    }
    read_demand_tables(*sweep, true, plan);
  }
  return subject;
}

void add_points(std::size_t subject, const Value& sweep, Plan& plan) {
  const std::vector<Variable>& variables = plan.subjects[subject].variables;
  std::size_t count = 1;
  for (const Variable& variable : variables) {
    count *= variable.choices.size();
    if (plan.points.size() + count > max_points) {
      sweep.fail(fmt::format("the experiment is over the limit of {} points", max_points));
    }
  }
  for (std::size_t number = 0; number < count; ++number) {
    Point point{subject, std::vector<std::size_t>(variables.size())};
    for (std::size_t rest = number, i = variables.size(); i-- > 0;) {
      point.choices[i] = rest % variables[i].choices.size();
      rest /= variables[i].choices.size();
    }
    plan.points.push_back(std::move(point));
  }
}

/// Says so if `seed` is swept as though it made other graphs.
void warn_of_one_graph(const Plan& plan, const Value& sweep, const Warn& warn) {
  const Value* seed = sweep.find("seed");
  const auto is_random = [](const Subject& subject) {
    return generator_of(subject.description) == "waxman";
  };
  if (seed == nullptr || sweep.find("waxman.seed") != nullptr ||
      std::ranges::none_of(plan.subjects, is_random))
    return;
  warn(InputError(plan.file, seed->line,
                  "seed is that of the samples, and does not change the graph: every point has "
                  "the same one. For other graphs, sweep waxman.seed")
           .what());
}

void check_points(Plan& plan, const Warn& warn) {
  std::set<std::string> given;
  const auto warn_once = [&](const std::string& text) {
    if (given.size() > most_warnings || !given.insert(text).second) return;
    warn(given.size() > most_warnings ? "further warnings about the networks are left out" : text);
  };
  // A setting that is idle at one end of a sweep is no mistake, so such advice must hold for all
  // the points of a network.
  std::map<std::size_t, std::vector<std::string>> common_advice;
  for (Point& point : plan.points) {
    const Subject& subject = plan.subjects[point.subject];
    Settings settings = plan.settings(point);
    for (const std::string& warning : settings.warnings) warn_once(warning);
    std::vector<std::string> advice;
    settings.read.warn = [&](const std::string& text) {
      // The same goes for the hopeless end of a sweep over a generator's lengths.
      const bool is_hopeless =
          !settings.generator.empty() && text.find(" p below ") != std::string::npos;
      if (!is_hopeless && text.find(" has no effect") == std::string::npos) return warn_once(text);
      advice.push_back(text);
    };
    try {
      const Question question = build_question(subject.description, settings);
      point.separation = separation_of(question.network);
      const std::optional<double> direct = direct_ceiling(question.network).value;
      if (direct < HUGE_VAL) point.direct_bound = direct;
      point.slot_time = question.block.slot_time;
      for (const std::string& text :
           advice_on_imports(question, subject.description, settings.read))
        warn_once(text);
      if (plan.models) check_model_files(question, *plan.models);
      for (std::size_t demand = 0; demand < question.network.demands().size(); ++demand) {
        if (const auto reason = why_no_path_counts(question, demand)) warn_once(*reason);
      }
      std::ranges::copy(warnings_about(question, gives_fidelity(subject.description, settings)),
                        std::back_inserter(advice));
      std::ranges::copy(idle_options(settings.capacity), std::back_inserter(advice));
      std::erase_if(common_advice.try_emplace(point.subject, advice).first->second,
                    [&](const std::string& text) { return std::ranges::count(advice, text) == 0; });
    } catch (const InputError& error) {
      const bool in_place = error.file() == plan.file;
      throw InputError(
          plan.file, in_place && error.line() > 0 ? error.line() : subject.line,
          fmt::format("for {}: {}", plan.describe(point), in_place ? error.cause() : error.what()));
    }
  }
  for (const auto& [subject, advice] : common_advice) {
    for (const std::string& text : advice) warn_once(text);
  }
}

}  // namespace

const Choice& Plan::choice(const Point& point, std::size_t variable) const {
  return subjects[point.subject].variables[variable].choices[point.choices[variable]];
}

Settings Plan::settings(const Point& point) const {
  Settings result = subjects[point.subject].settings;
  for (std::size_t i = 0; i < point.choices.size(); ++i) choice(point, i).apply(result);
  if (point.slot_time && std::exchange(result.asked.block.has_auto_slot_time, false))
    result.asked.block.slot_time = point.slot_time;
  return result;
}

Question Plan::question(const Point& point) const {
  return build_question(subjects[point.subject].description, settings(point));
}

std::string Plan::unit(const Point& point) const {
  return rate_unit_of(settings(point).asked.value.measure);
}

std::string Plan::describe(const Point& point) const {
  std::string words = choice(point, 0).label();
  for (std::size_t i = 1; i < point.choices.size(); ++i) {
    words += fmt::format(", {} = {}", variables()[i].name, choice(point, i).label());
  }
  return words;
}

void check_results(const Plan& plan, const std::vector<PointResult>& results) {
  if (results.size() == plan.points.size()) return;
  throw InputError(fmt::format("the experiment has {}, but there are results for {}",
                               count_of(plan.points.size(), "point"), results.size()));
}

Plan read_plan(const TextFile& file, const std::string& default_name, const Warn& warn) {
  const DialectScope keys(Dialect::keys);
  for (const std::string& warning : file.warnings) warn(warning);
  const Value root = parse_yaml(file);
  check_top_level(root);
  const Value* name = root.find("name");
  Plan plan{
      .name = name != nullptr ? name->text() : default_name, .file = file.name, .text = file.text};
  if (const Value* models = root.find("models")) plan.models = read_model_files(*models);

  const Value* networks = root.find("network");
  if (networks == nullptr) root.fail("the experiment has no 'network'");
  const Value* sweep = root.find("sweep");
  plan.lists_networks = networks->is_list();
  for (const Value& entry : networks->is_list() ? networks->children : std::vector{*networks}) {
    plan.subjects.push_back(read_subject(entry, root, plan));
    add_points(plan.subjects.size() - 1, sweep != nullptr ? *sweep : root, plan);
  }
  if (plan.subjects.empty()) networks->fail("the list of networks is empty");
  if (const Value* average = root.find("average"))
    plan.averaged = read_average(*average, plan.variables());
  if (const Value* figures = root.find("figures"))
    plan.figures = read_figures(*figures, plan.variables(), plan.averaged);
  if (sweep != nullptr) warn_of_one_graph(plan, *sweep, warn);
  check_points(plan, warn);
  return plan;
}

}  // namespace entcap::experiments
