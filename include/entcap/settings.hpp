// The one table of settings. The keys of files and experiments, the flags, Python's keywords, the
// checks of ranges, the canonical form and docs/settings.md all come from it.
//
//   entcap::CapacityOptions options;
//   entcap::setting_named("method").set(options, "sample");
//   for (const entcap::Setting& setting : entcap::settings()) {
//     if (const entcap::Setting::Use* use = setting.use_by("plan")) offer(setting.name, use->help);
//   }
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <typeindex>
#include <variant>
#include <vector>

namespace entcap {

struct Question;

/// No value, a whole number, any number, or text such as a name or a path.
using SettingValue = std::variant<std::monostate, std::uint64_t, double, std::string>;

std::optional<double> setting_number(const SettingValue& value);
/// Numbers come at round-trip precision, and no value gives no text.
std::string setting_text(const SettingValue& value);

/// The values that a setting takes.
struct Domain {
  /// A fidelity is a number with hints for the usual mistakes. A size is typed as parse_size()
  /// takes it, and held in bytes. A time is a number of the domain's unit, or text such as "5 ms".
  enum class Type { number, fidelity, whole, name, size, text, time };

  Type type = Type::text;
  /// What stands for a value in the help, such as "KM".
  std::string_view symbol;
  double least = 0;
  /// Infinity admits infinity itself.
  double most = std::numeric_limits<double>::max();
  std::string_view unit;
  /// Whether `least` is left out, and `most` too if it is a bound.
  bool is_open = false;
  /// The choices of a name, in the order of their enumeration.
  std::vector<std::string> names;

  bool holds(double number) const;
  /// `most`, which a double may hold only roughly.
  std::uint64_t most_whole() const;
  /// For numbers: such as "a number between 0 and 1".
  std::string text() const;
  /// What to say of a number that it does not hold, and that is called `noun`.
  std::string refusal(std::string_view noun, double number) const;
};

struct Setting {
  /// What the setting means to some commands.
  struct Use {
    /// Between spaces. "experiment" stands for the keys of `set` and `sweep`.
    std::string_view commands;
    std::string help;
    /// The choices, if these commands take only some.
    std::vector<std::string> names;
  };

  /// A struct's member that holds the setting.
  struct Member {
    std::type_index owner;
    std::function<SettingValue(const void*)> get;
    std::function<void(void*, const SettingValue&)> set;
  };

  /// When fingerprints hold the value. Only what changes no result may be left out for good.
  enum class Recorded { unless_default, always, never };

  struct Traits {
    /// Its key in a network file, if that is not its name.
    std::string_view key;
    Recorded recorded = Recorded::unless_default;
    /// Whether it changes only fidelities, which a count of pairs does not depend on.
    bool is_noise = false;
  };

  /// The key of experiments and Python's keyword. With - for _, it is the flag.
  std::string_view name;
  /// What an axis calls it.
  std::string_view title;
  Domain domain;
  std::vector<Member> members;
  /// There is one at least, and its help serves where no command is in view.
  std::vector<Use> uses;
  Traits traits;
  /// Its heading in the help.
  std::string_view section;

  std::string_view key() const { return traits.key.empty() ? name : traits.key; }
  /// What a sentence calls it, such as "p" or "the time limit".
  std::string noun() const;
  /// Null if the command does not take it.
  const Use* use_by(std::string_view command) const;
  /// Throws InputError for a number out of range.
  void check(const SettingValue& value) const;

  /// Whether a member of `Owner`, such as Link, ReadOptions or CapacityOptions, holds it. For any
  /// other struct, get() gives no value and set() does nothing.
  template <class Owner>
  bool is_in() const {
    return member_of(typeid(Owner)) != nullptr;
  }
  template <class Owner>
  SettingValue get(const Owner& owner) const {
    return get_from(typeid(Owner), &owner);
  }
  /// Throws InputError for an unknown name, or for text in place of a number; check() is for the
  /// range. No value empties an optional member, and leaves any other.
  template <class Owner>
  void set(Owner& owner, const SettingValue& value) const {
    set_in(typeid(Owner), &owner, value);
  }
  /// These also reach the question's path value and block.
  SettingValue get(const Question& question) const;
  void set(Question& question, const SettingValue& value) const;

  /// The same for a struct whose type is known only at run time.
  const Member* member_of(std::type_index type) const;
  SettingValue get_from(std::type_index type, const void* owner) const;
  void set_in(std::type_index type, void* owner, const SettingValue& value) const;
};

/// In the order of the help.
const std::vector<Setting>& settings();
/// Throws InputError if there is none.
const Setting& setting_named(std::string_view name);

}  // namespace entcap
