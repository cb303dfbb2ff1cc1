#include "experiments/figure_requests.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "experiments/parameters.hpp"
#include "experiments/ranges.hpp"
#include "network/formats/text.hpp"

namespace entcap::experiments {
namespace {

const std::vector<std::string>& plotted_names() {
  static const std::vector<std::string> names = {
      "capacity",   "share_of_optimum",       "per_second", "lower",
      "upper",      "full_snapshot_capacity", "seconds",    "hops",
      "distance_km"};
  return names;
}

/// `also` are other names that the key would take.
std::size_t find_variable(const Value& name, const std::string& key,
                          const std::vector<Variable>& variables,
                          std::vector<std::string> also = {}) {
  for (std::size_t index = 0; index < variables.size(); ++index) {
    const Variable& variable = variables[index];
    if (name.text() == variable.name || (name.text() == "pairs" && variable.name == "pair") ||
        variable.columns == std::vector{name.text()})
      return index;
    also.insert(also.begin() + static_cast<std::ptrdiff_t>(index), variable.name);
  }
  name.fail(fmt::format("{} names {}, which is not swept; it takes {}", key, in_quotes(name.text()),
                        fmt::join(also, ", ")));
}

bool read_flag(const Value& value) {
  const std::string word = lower_case(value.text());
  if (word == "true" || word == "yes") return true;
  if (word == "false" || word == "no") return false;
  value.fail(
      fmt::format("{} must be true or false, but is {}", value.key, in_quotes(value.text())));
}

void read_log(const Value& entry, FigureRequest& request) {
  const bool by_axis = entry.is_list() || entry.scalar == "x" || entry.scalar == "y" ||
                       entry.scalar == "xy" || entry.scalar == "both";
  if (!by_axis) {
    request.log_y = read_flag(entry);
    if (request.log_y == false) request.log_x = false;
    return;
  }
  request.log_x = request.log_y = false;
  for (Value axis : one_or_many(entry)) {
    axis.key = "log";
    const std::size_t which = read_name(axis, {"x", "y", "xy", "both"});
    if (which != 1) request.log_x = true;
    if (which != 0) request.log_y = true;
  }
}

void read_ceilings(const Value& entry, FigureRequest& request) {
  constexpr std::array rates{Plotted::capacity, Plotted::per_second, Plotted::lower,
                             Plotted::upper};
  if (std::ranges::count(rates, request.y) == 0)
    entry.fail("ceilings cannot be drawn beside " + name_of(request.y));
  for (Value item : one_or_many(entry)) {
    item.key = "ceilings";
    const auto name = static_cast<CeilingName>(read_name(item, ceiling_names()));
    if (std::ranges::count(request.ceilings, name) == 0) request.ceilings.push_back(name);
  }
}

FigureRequest read_figure(const Value& item, const std::vector<Variable>& variables,
                          const std::vector<std::size_t>& averaged) {
  if (!item.is_map()) item.fail("a figure must be a map, such as {x: p, lines: policy}");
  item.check_keys({"kind", "x", "y", "lines", "panels", "log", "bands", "title", "ceilings"});
  FigureRequest request;
  if (const Value* kind = item.find("kind"))
    request.is_map = read_name(*kind, {"chart", "map"}) == 1;
  if (const Value* y = item.find("y"))
    request.y = static_cast<Plotted>(read_name(*y, plotted_names()));
  if (const Value* log = item.find("log")) read_log(*log, request);
  if (const Value* bands = item.find("bands")) request.bands = read_flag(*bands);
  if (const Value* title = item.find("title")) request.title = title->text();
  if (const Value* ceilings = item.find("ceilings")) read_ceilings(*ceilings, request);

  std::vector<std::size_t> taken;
  const auto take = [&](const Value& name, std::size_t variable) {
    if (std::ranges::count(averaged, variable) > 0)
      name.fail(variables[variable].name + " is averaged, so no figure can show it");
    if (std::ranges::count(taken, variable) > 0)
      name.fail(variables[variable].name + " has two parts in one figure");
    return taken.emplace_back(variable);
  };
  if (request.is_map) {
    for (const char* key : {"x", "lines", "bands", "ceilings"}) {
      if (const Value* idle = item.find(key)) idle->fail(fmt::format("a map has no {}", key));
    }
    if (variables_of_pairs(variables).empty()) item.fail("a map needs `pairs` in the sweep");
    for (const std::size_t variable : variables_of_pairs(variables)) take(item, variable);
  } else if (const Value& x = item.at("x"); x.text() == "hops" || x.text() == "distance_km") {
    request.x_distance = x.text() == "hops" ? Plotted::hops : Plotted::distance_km;
  } else {
    request.x = take(x, find_variable(x, "x", variables, {"hops", "distance_km"}));
  }
  for (const auto& [key, roles] :
       {std::pair{"lines", &request.lines}, {"panels", &request.panels}}) {
    const Value* entry = item.find(key);
    if (entry == nullptr) continue;
    for (const Value& name : one_or_many(*entry))
      roles->push_back(take(name, find_variable(name, key, variables)));
  }
  return request;
}

}  // namespace

const std::string& name_of(Plotted plotted) {
  return plotted_names()[static_cast<std::size_t>(plotted)];
}

const std::vector<std::string>& ceiling_names() {
  static const std::vector<std::string> names = {"direct", "memory", "network"};
  return names;
}

std::vector<std::size_t> variables_of_pairs(const std::vector<Variable>& variables) {
  std::vector<std::size_t> found;
  for (std::size_t index = 0; index < variables.size(); ++index) {
    if (variables[index].name == "pair") return {index};
    if (variables[index].name == "source" || variables[index].name == "target")
      found.push_back(index);
  }
  return found.size() == 2 ? found : std::vector<std::size_t>();
}

std::vector<std::size_t> read_average(const Value& entry, const std::vector<Variable>& variables) {
  std::vector<std::size_t> averaged;
  for (const Value& name : one_or_many(entry)) {
    averaged.push_back(find_variable(name, "average", variables));
    if (variables[averaged.back()].name == "measure")
      name.fail("measures have different units, so they cannot be averaged");
  }
  if (averaged.empty()) entry.fail("average names nothing");
  return averaged;
}

std::vector<FigureRequest> read_figures(const Value& entry, const std::vector<Variable>& variables,
                                        const std::vector<std::size_t>& averaged) {
  std::vector<FigureRequest> requests;
  for (const Value& item : one_or_many(entry))
    requests.push_back(read_figure(item, variables, averaged));
  return requests;
}

}  // namespace entcap::experiments
