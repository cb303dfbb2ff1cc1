// The flags that come from the table of settings, and the operand NETWORK.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "cli/console.hpp"
#include "entcap/capacity.hpp"
#include "entcap/network_source.hpp"
#include "entcap/settings.hpp"

namespace entcap::cli {

class Arguments;

class GivenSettings {
 public:
  /// Declares what the table gives to the command, and NETWORK if that includes a network's.
  void declare(Arguments& arguments, const std::string& command);

  bool has(std::string_view name) const { return values_.contains(name); }
  /// No value if the flag was not given.
  SettingValue operator[](std::string_view name) const {
    return has(name) ? values_.at(name) : SettingValue();
  }
  /// `options` with each given value that it has a member for.
  template <class Options>
  Options applied_to(Options options) const {
    for (const auto& [name, value] : values_) setting_named(name).set(options, value);
    return options;
  }

  NetworkSource source() const { return NetworkSource(network_); }
  ReadOptions read_options() const { return applied_to(read_); }
  /// Reads the network and prints the warnings. The result passes Question::validate().
  Question question() const { return question(source()); }
  Question question(const NetworkSource& source) const;
  /// A snapshot of in_one_slot(question), with every channel up unless one is given.
  Snapshot snapshot(Question& question) const;
  /// Also catches interrupts from now on, and reports progress to `bar`, which must outlive the
  /// run.
  CapacityOptions capacity_options(ProgressBar& bar) const;

 private:
  std::string network_;
  ReadOptions read_{.warn = warn};
  std::map<std::string_view, SettingValue> values_;
};

}  // namespace entcap::cli
