#include "python/bindings/options.hpp"

#include <algorithm>

#include "entcap/methods.hpp"
#include "entcap/quantities.hpp"

namespace entcap::python {
namespace {

py::dict row_of(const Setting& setting) {
  using namespace py::literals;
  constexpr const char* types[] = {"number", "fidelity", "whole", "name", "size", "text", "time"};
  const Domain& domain = setting.domain;
  py::dict help;
  for (const Setting::Use& use : setting.uses) {
    for (const py::handle command : py::str(use.commands).attr("split")()) help[command] = use.help;
  }
  return py::dict("name"_a = setting.name, "type"_a = types[static_cast<int>(domain.type)],
                  "least"_a = domain.least, "most"_a = domain.most, "is_open"_a = domain.is_open,
                  "choices"_a = domain.names, "unit"_a = domain.unit,
                  "help"_a = setting.uses.front().help, "commands"_a = help);
}

}  // namespace

void warn_in_python(const std::string& warning) {
  call_python(py::module_::import("entcap._messages").attr("warn"), warning);
}

SettingValue Keywords::value_of(const Setting& setting) const {
  // The package passes a list of demands under the keyword's own name.
  const std::string name(setting.name == "demands" ? "demands_table" : setting.name);
  const char* key = name.c_str();
  if (!given_.contains(key) || given_[key].is_none()) return {};
  const Domain::Type type = setting.domain.type;
  if (type == Domain::Type::whole) return get<std::uint64_t>(key).value_or(0);
  const bool is_bare_time = type == Domain::Type::time && !py::isinstance<py::str>(given_[key]);
  if (type == Domain::Type::number || type == Domain::Type::fidelity || is_bare_time)
    return get<double>(key).value_or(0);
  std::string text = get<std::string>(key).value_or("");
  if (type == Domain::Type::size) return std::uint64_t{parse_size(text, name, warn_in_python)};
  if (type == Domain::Type::name) std::ranges::replace(text, '_', '-');
  return text;
}

ReadOptions read_options(const Keywords& given, Supervisor& supervisor) {
  ReadOptions options =
      given.applied_to(ReadOptions{.require_complete = false, .warn = supervisor.warner()});
  for (const py::dict& fields :
       given.get<std::vector<py::dict>>("demands").value_or(std::vector<py::dict>())) {
    const Keywords demand(fields);
    NamedDemand& named = options.demands.emplace_back(demand.applied_to(NamedDemand{}));
    demand.read("source", named.source);
    demand.read("target", named.target);
  }
  return options;
}

CapacityOptions capacity_options(const Keywords& given, Supervisor& supervisor) {
  CapacityOptions options = given.applied_to(CapacityOptions{.interrupt = supervisor.interrupt()});
  for (const std::string& warning : idle_options(options)) warn_in_python(warning);
  options.progress = [&supervisor](const Progress& progress) {
    supervisor.report(progress.fraction);
  };
  return options;
}

RouteOptions route_options(const Keywords& given, Supervisor& supervisor) {
  return given.applied_to(RouteOptions{.interrupt = supervisor.interrupt()});
}

Question question_of(const Keywords& given) {
  return given.applied_to(
      Question{.value = given.applied_to(PathValue{}), .block = given.applied_to(Block{})});
}

void bind_settings(py::module_& module) {
  module.def("settings", [] {
    py::list rows;
    for (const Setting& setting : settings()) rows.append(row_of(setting));
    return rows;
  });
}

}  // namespace entcap::python
