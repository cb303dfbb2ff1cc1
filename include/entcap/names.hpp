// From the names that the program and its files use to the library's enumerations.
//
//   options.method = entcap::named<entcap::Method>("most-likely");
//   for (const std::string& name : entcap::names_of<entcap::Policy>()) offer(name);
//
// name_of(), beside each enumeration, goes the other way.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace entcap {

enum class Form;
enum class Heralding;
enum class Measure;
enum class Method;
enum class ModelFormat;
enum class Objective;
enum class Policy;
enum class SnapshotSolver;

/// The names that a user may give, in the order of the enumeration.
template <class Enum>
const std::vector<std::string>& names_of() = delete;

template <>
const std::vector<std::string>& names_of<Form>();
template <>
const std::vector<std::string>& names_of<Heralding>();
/// Measure::custom is left out, because a name cannot supply its function.
template <>
const std::vector<std::string>& names_of<Measure>();
template <>
const std::vector<std::string>& names_of<Method>();
template <>
const std::vector<std::string>& names_of<ModelFormat>();
template <>
const std::vector<std::string>& names_of<Objective>();
template <>
const std::vector<std::string>& names_of<Policy>();
template <>
const std::vector<std::string>& names_of<SnapshotSolver>();

/// The place of `name` among `names`. Throws InputError, which names `setting` and lists the
/// choices, if it is not among them.
std::size_t index_of_name(const std::vector<std::string>& names, std::string_view name,
                          std::string_view setting);

/// The enumerator of that name. Throws like index_of_name() for any other.
template <class Enum>
Enum named(std::string_view name, std::string_view setting = "the name") {
  return static_cast<Enum>(index_of_name(names_of<Enum>(), name, setting));
}

}  // namespace entcap
