#include "experiments/results_json.hpp"

#include <fstream>
#include <nlohmann/json.hpp>

#include "entcap/version.hpp"
#include "network/generators.hpp"
#include "network/setting_table.hpp"

namespace entcap::experiments {
namespace {

using Json = nlohmann::ordered_json;

constexpr const char* format_name = "entcap-results";

struct ToJson {
  Json operator()(std::monostate) const { return nullptr; }
  Json operator()(const auto& value) const { return value; }
};

std::string text_of(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

Json named_demands_json(const std::vector<NamedDemand>& demands) {
  Json list = Json::array();
  for (const auto& [source, target, weight, min_fidelity, max_hops] : demands) {
    Json& item =
        list.emplace_back(Json{{"source", source}, {"target", target}, {"weight", weight}});
    if (min_fidelity) item["min_fidelity"] = *min_fidelity;
    if (max_hops) item["max_hops"] = *max_hops;
  }
  return list;
}

/// Each demand with its rate, and under `fair` the schedule that reaches them.
void add_rates(const Question& question, const CapacityResult& result, Json& json) {
  const Network& network = question.network;
  Json& list = json["demands"] = Json::array();
  for (const Demand& demand : network.demands()) {
    Json item = {{"source", network.nodes()[demand.source].id},
                 {"target", network.nodes()[demand.target].id},
                 {"weight", demand.weight},
                 {"rate", nullptr},
                 {"interval_low", nullptr},
                 {"interval_high", nullptr}};
    if (list.size() < result.rates.size()) {
      const Figure& rate = result.rates[list.size()];
      item["rate"] = rate.value;
      if (rate.interval) {
        item["interval_low"] = rate.interval->low;
        item["interval_high"] = rate.interval->high;
      }
    } else if (result.exact && result.capacity && network.demands().size() == 1 &&
               demand.weight == 1) {
      // The first release saved no rates.
      item["rate"] = *result.capacity;
    }
    list.push_back(std::move(item));
  }
  for (const auto& [share, weights] : result.schedule) {
    json["schedule"].push_back({{"share", share}, {"weights", weights}});
  }
}

Json settings_json(const Subject& subject, const Settings& settings) {
  Json json = {{"network", subject.name()}};
  for (const Setting& setting : entcap::settings()) {
    for (const SettingValue& value : {setting.get(settings.read), setting.get(settings.asked),
                                      setting.get(settings.capacity)}) {
      if (has_value(value) && setting.use_by("experiment") != nullptr)
        json[std::string(setting.name)] = std::visit(ToJson(), value);
    }
  }
  if (!settings.read.demands.empty()) json["demands"] = named_demands_json(settings.read.demands);
  for (const Value& setting : settings.generator) {
    const Json number = Json::parse(setting.scalar, nullptr, false);
    json[generator_of(subject.description) + '.' + setting.key] =
        number.is_number() ? number : Json(setting.scalar);
  }
  return json;
}

/// `head`'s fields and then the points, each on a line of its own, with the first `columns` cells
/// of its row. No tree of the whole document is ever in memory.
std::string document(const Json& head, const Plan& plan, const Table& table, std::size_t columns,
                     const std::vector<PointResult>& results) {
  std::string text = "{\n";
  for (const auto& field : head.items()) {
    text += "\"" + field.key() + "\": " + text_of(field.value()) + ",\n";
  }
  text += "\"points\": [";
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    const Point& point = plan.points[row];
    Json json = Json::object();
    for (std::size_t column = 0; column < columns; ++column) {
      json[table.columns[column]] = std::visit(ToJson(), table.rows[row][column]);
    }
    if (const std::optional<CapacityResult>& result = results[row].result) {
      add_rates(plan.question(point), *result, json);
    }
    json["settings"] = settings_json(plan.subjects[point.subject], plan.settings(point));
    text += (row == 0 ? "\n" : ",\n") + text_of(json);
  }
  return text + "\n]}\n";
}

Json head_of(const Plan& plan, const Table& table) {
  return {{"name", plan.name},
          {"version", version()},
          {"seed", plan.subjects.front().settings.capacity.seed},
          {"swept", std::vector(table.columns.begin(), table.columns.begin() + table.swept)}};
}

/// All but the points of an earlier results.json; null for any other file.
Json earlier_head(const std::filesystem::path& path) try {
  if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored)) return {};
  const auto skip_points = [](int depth, Json::parse_event_t event, const Json& parsed) {
    return depth != 1 || event != Json::parse_event_t::key || parsed != "points";
  };
  const Json old = Json::parse(std::ifstream(path), skip_points);
  return old.at("format") == format_name ? old : Json();
} catch (const Json::exception&) {
  return {};
}

}  // namespace

std::string results_json(const Plan& plan, const std::vector<PointResult>& results,
                         const Table& table, const Table& summary,
                         const std::vector<std::string>& figures) {
  Json head = {{"format", format_name}, {"format_version", 1}};
  head.update(head_of(plan, table));
  head["experiment"] = plan.text;
  head["inputs"] = plan.inputs;
  head["figures"] = figures;
  for (const std::vector<Cell>& row : summary.rows) {
    Json& means = head["summary"].emplace_back();
    for (std::size_t i = 0; i < row.size(); ++i)
      means[summary.columns[i]] = std::visit(ToJson(), row[i]);
  }
  return document(head, plan, table, table.columns.size(), results);
}

std::string plan_json(const Experiment& experiment) {
  const Plan& plan = experiment.plan();
  const std::vector<PointResult> none(plan.points.size());
  const Table table = make_table(experiment, none);
  return document(head_of(plan, table), plan, table, table.swept, none);
}

std::vector<std::string> files_listed_in(const std::filesystem::path& path) {
  const Json head = earlier_head(path);
  std::vector<std::string> files;
  try {
    head.at("figures").get_to(files);
  } catch (const Json::exception&) {
    return {};
  }
  std::erase_if(files, [](const std::string& file) {
    return !(file.ends_with(".svg") || file.ends_with(".pdf")) ||
           file.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_-") != file.size() - 4;
  });
  if (head.contains("summary")) files.emplace_back("summary.csv");
  return files;
}

}  // namespace entcap::experiments
