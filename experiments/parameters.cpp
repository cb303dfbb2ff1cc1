#include "experiments/parameters.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <climits>
#include <limits>

#include "entcap/error.hpp"
#include "entcap/methods.hpp"
#include "entcap/names.hpp"
#include "entcap/quantities.hpp"
#include "network/formats/limits.hpp"
#include "network/formats/text.hpp"
#include "network/limits_of_paths.hpp"

namespace entcap::experiments {
namespace {

constexpr double unbounded = std::numeric_limits<double>::max();
constexpr std::uint64_t any_count = std::numeric_limits<std::uint64_t>::max();

template <class Type>
using Store = std::function<void(Settings&, Type)>;

template <class Type, class Field>
Store<Type> into(Field ReadOptions::*field) {
  return [field](Settings& settings, Type value) { settings.read.*field = value; };
}

template <class Type, class Field>
Store<Type> into(Field CapacityOptions::*field) {
  return [field](Settings& settings, Type value) { settings.capacity.*field = value; };
}

template <class Type, class Field>
Store<Type> into(Field PathValue::*field) {
  return [field](Settings& settings, Type value) { settings.value.*field = value; };
}

template <class Type, class Field>
Store<Type> into(Field Block::*field) {
  return [field](Settings& settings, Type value) { settings.block.*field = value; };
}

template <class Type, class Field>
Store<Type> into(Field Settings::*field) {
  return [field](Settings& settings, Type value) { settings.*field = value; };
}

/// A later edit of the same field replaces an earlier one.
template <class Type>
Store<Type> into(Edit::Field field, std::size_t index) {
  return [=](Settings& settings, Type value) {
    settings.edits.push_back({field, index, static_cast<double>(value)});
  };
}

template <class Type>
Choice choice_of(Cell cell, const Store<Type>& store, Type value) {
  return {{std::move(cell)}, [=](Settings& settings) { store(settings, value); }};
}

Parameter real(std::string_view key, std::string_view title, double most,
               const Store<double>& store) {
  return {key, title, false, [=](const Value& value) {
            const double number = value.number(0, most);
            return choice_of(number, store, number);
          }};
}

Parameter whole(std::string_view key, std::string_view title, std::uint64_t least,
                std::uint64_t most, const Store<std::uint64_t>& store) {
  return {key, title, true, [=](const Value& value) {
            const std::uint64_t number = value.whole(least, most);
            return choice_of(number, store, number);
          }};
}

Parameter fidelity(std::string_view key, std::string_view title, const Store<double>& store) {
  return {key, title, false, [=](const Value& value) {
            const double number = read_fidelity(value);
            return choice_of(number, store, number);
          }};
}

bool is_infinite(const Value& value) {
  return value.scalar == "inf" || value.scalar == ".inf";
}

/// A time above 0. If it may be `endless`, it also takes inf.
Parameter duration(std::string_view key, std::string_view title, bool endless,
                   const Store<double>& store) {
  return {key, title, false, [=](const Value& value) {
            const double time = endless && is_infinite(value)
                                    ? std::numeric_limits<double>::infinity()
                                    : value.number(0);
            if (time == 0) value.fail(value.key + " must be above 0");
            return choice_of(time, store, time);
          }};
}

template <class Enum, class Owner>
Parameter word(std::string_view key, const std::vector<std::string>& names, Enum Owner::*field) {
  return {key, key, false, [=](const Value& value) {
            return choice_of(value.text(), into<Enum>(field),
                             static_cast<Enum>(read_name(value, names)));
          }};
}

/// What capacity() would refuse is refused here, where its line is known.
Parameter checked(Parameter parameter) {
  parameter.read = [read = parameter.read](const Value& value) {
    try {
      Choice choice = read(value);
      Settings trial;
      choice.apply(trial);
      check_options(trial.capacity);
      return choice;
    } catch (const InputError& error) {
      value.fail(error.cause());
    }
  };
  return parameter;
}

Choice read_time_limit(const Value& value) {
  const Store<double> store = into<double>(&CapacityOptions::time_limit);
  const double seconds =
      is_infinite(value) ? std::numeric_limits<double>::infinity() : value.number(0);
  return choice_of(seconds, store, seconds);
}

Choice read_memory_limit(const Value& value) {
  std::vector<std::string> warnings;
  const std::uint64_t bytes = parse_size(
      value.text(), value.key, [&](const std::string& text) { warnings.push_back(text); });
  return {{bytes}, [=](Settings& settings) {
            settings.capacity.memory_limit = bytes;
            settings.warnings.insert(settings.warnings.end(), warnings.begin(), warnings.end());
          }};
}

void store_random_demands(Settings& settings, std::uint64_t count) {
  settings.give_users_by(Settings::Users::random);
  settings.read.random_demands = count;
}

}  // namespace

double read_fidelity(const Value& value) {
  const double number = value.number(-unbounded);
  try {
    check_fidelity(value.key.c_str(), number);
  } catch (const InputError& error) {
    value.fail(error.cause());
  }
  return number;
}

std::size_t read_name(const Value& value, const std::vector<std::string>& names) {
  const auto found = std::find(names.begin(), names.end(), value.text());
  if (found != names.end()) return found - names.begin();
  value.fail(fmt::format("{} must be one of {}, but is {}", value.key, fmt::join(names, ", "),
                         in_quotes(value.text())));
}

const std::vector<Parameter>& network_parameters() {
  static const std::vector<Parameter> parameters = {
      real("p", "link probability p", 1, into<double>(&ReadOptions::p)),
      real("q", "swap probability q", 1, into<double>(&ReadOptions::q)),
      whole("channels", "channels per link", 1, max_channels,
            into<std::uint64_t>(&ReadOptions::channels)),
      real("attenuation", "attenuation (dB/km)", unbounded,
           into<double>(&ReadOptions::attenuation_db_per_km)),
      real("efficiency", "link efficiency (p at 0 km)", 1, into<double>(&ReadOptions::efficiency)),
      real("length_scale", "length scale (× each link's length)", unbounded,
           into<double>(&ReadOptions::length_scale)),
      real("default_length", "default link length (km)", unbounded,
           into<double>(&ReadOptions::default_length_km)),
      fidelity("fidelity", "link fidelity", into<double>(&ReadOptions::fidelity)),
      real("swap_quality", "swap quality", 1, into<double>(&ReadOptions::swap_quality))};
  return parameters;
}

const std::vector<Parameter>& question_parameters() {
  using Count = std::uint64_t;
  static const std::vector<Parameter> parameters = {
      word("measure", names_of<Measure>(), &PathValue::measure),
      fidelity("min_fidelity", "least fidelity of a path", into<double>(&PathValue::min_fidelity)),
      whole("max_hops", "most links of a path", 1, INT_MAX, into<Count>(&PathValue::max_hops)),
      whole("slots", "slots in a block", 1, max_channels, into<Count>(&Block::slots)),
      duration("lifetime", "lifetime of a pair (slots)", true, into<double>(&Block::lifetime)),
      duration("coherence", "coherence time of a pair (slots)", true,
               into<double>(&Block::coherence)),
      duration("slot_time", "length of a slot (s)", false, into<double>(&Block::slot_time)),
      word("objective", names_of<Objective>(), &Settings::objective),
      whole("random_demands", "number of random demands", 1, limits::demands, store_random_demands),
      whole("demand_seed", "seed of the random demands", 0, any_count,
            into<Count>(&ReadOptions::demand_seed))};
  return parameters;
}

const std::vector<Parameter>& method_parameters() {
  using Count = std::uint64_t;
  static const std::vector<Parameter> parameters = {
      word("method", names_of<Method>(), &CapacityOptions::method),
      word("solver", names_of<SnapshotSolver>(), &CapacityOptions::solver),
      word("policy", names_of<Policy>(), &CapacityOptions::policy),
      {"time_limit", "time limit (s)", false, read_time_limit},
      checked({"memory_limit", "memory limit (bytes)", true, read_memory_limit}),
      real("gap", "relative gap asked for", 1, into<double>(&CapacityOptions::gap)),
      checked(whole("samples", "samples", 1, any_count, into<Count>(&CapacityOptions::samples))),
      whole("snapshots", "most likely snapshots solved", 1, any_count,
            into<Count>(&CapacityOptions::snapshots)),
      whole("seed", "seed", 0, any_count, into<Count>(&CapacityOptions::seed)),
      checked(real("confidence", "confidence", 1, into<double>(&CapacityOptions::confidence))),
      checked(real("risk", "risk of a miss", 1, into<double>(&CapacityOptions::risk)))};
  return parameters;
}

std::vector<Parameter> link_parameters(std::size_t index) {
  return {real("p", "link probability p", 1, into<double>(Edit::Field::p, index)),
          whole("channels", "channels", 1, max_channels,
                into<std::uint64_t>(Edit::Field::channels, index)),
          real("length_km", "length (km)", unbounded, into<double>(Edit::Field::length_km, index)),
          fidelity("fidelity", "fidelity", into<double>(Edit::Field::fidelity, index))};
}

std::vector<Parameter> node_parameters(std::size_t index) {
  return {real("q", "swap probability q", 1, into<double>(Edit::Field::q, index)),
          real("swap_quality", "swap quality", 1, into<double>(Edit::Field::swap_quality, index))};
}

}  // namespace entcap::experiments
