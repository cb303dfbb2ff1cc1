// From the keywords of a Python call to the library's options.
#pragma once

#include <pybind11/stl.h>

#include <optional>
#include <string>
#include <utility>

#include "entcap/capacity.hpp"
#include "entcap/error.hpp"
#include "entcap/names.hpp"
#include "entcap/network_file.hpp"
#include "entcap/settings.hpp"
#include "python/bindings/supervisor.hpp"

namespace entcap::python {

/// A keyword that is absent or None leaves its target as it is.
class Keywords {
 public:
  explicit Keywords(py::dict given) : given_(std::move(given)) {}

  template <class Value>
  std::optional<Value> get(const char* key) const {
    if (!given_.contains(key) || given_[key].is_none()) return std::nullopt;
    py::object value = given_[key];
    if (std::is_integral_v<Value> && !std::is_same_v<Value, bool>) value = whole(key, value);
    py::detail::make_caster<Value> caster;
    if (!caster.load(value, true)) refuse(key, value);
    return py::detail::cast_op<Value>(caster);
  }
  template <class Value>
  void read(const char* key, Value& target) const {
    target = get<Value>(key).value_or(target);
  }
  /// `options` with each setting that is given, and that it has a member for.
  template <class Options>
  Options applied_to(Options options) const {
    for (const Setting& setting : settings()) {
      if (!setting.is_in<Options>()) continue;
      const SettingValue value = value_of(setting);
      if (!std::holds_alternative<std::monostate>(value)) setting.set(options, value);
    }
    return options;
  }

 private:
  SettingValue value_of(const Setting& setting) const;

  /// 1e6 is a common way to write a count. pybind11 would cut NumPy's 2.7 down to 2.
  static py::object whole(const char* key, const py::object& value) {
    auto number = py::reinterpret_steal<py::object>(PyNumber_Long(value.ptr()));
    if (!number) PyErr_Clear();
    if (!number || (PyIndex_Check(value.ptr()) == 0 && !number.equal(value))) refuse(key, value);
    return number;
  }
  [[noreturn]] static void refuse(const char* key, const py::object& value) {
    throw InputError(std::string(key) + " cannot be " + py::repr(value).cast<std::string>());
  }

  py::dict given_;
};

void warn_in_python(const std::string& warning);

/// The options' callbacks and interrupt flags lead to the supervisor.
ReadOptions read_options(const Keywords& given, Supervisor& supervisor);
CapacityOptions capacity_options(const Keywords& given, Supervisor& supervisor);
RouteOptions route_options(const Keywords& given, Supervisor& supervisor);
/// With an empty network.
Question question_of(const Keywords& given);

void bind_settings(py::module_& module);
void bind_networks(py::module_& module);
void bind_computations(py::module_& module);
void bind_models(py::module_& module);

}  // namespace entcap::python
