// What the attributes of nodes and links mean, under all the names they go by.
#pragma once

#include <string_view>

#include "network/description.hpp"
#include "network/formats/quantity.hpp"
#include "network/formats/value.hpp"
#include "network/setting_table.hpp"

namespace entcap::attributes {

// Where a file has several names of a list, the earliest counts.
inline constexpr std::string_view from[] = {"source", "from", "u", "src", "node1", "node_1"};
inline constexpr std::string_view to[] = {"target", "to",    "v",     "destination",
                                          "dst",    "node2", "node_2"};
// These serve only where those are missing. In a table they may as well be the names of nodes.
inline constexpr std::string_view a_end[] = {
    "nodea",     "anode", "sitea", "asite",    "aend",     "enda",       "locationa",
    "alocation", "citya", "site1", "fromnode", "fromsite", "sourcenode", "origin"};
inline constexpr std::string_view z_end[] = {
    "nodez",      "znode",           "sitez",      "zsite", "zend",  "endz",   "locationz",
    "zlocation",  "cityz",           "nodeb",      "bnode", "siteb", "bsite",  "bend",
    "endb",       "locationb",       "blocation",  "cityb", "site2", "tonode", "tosite",
    "targetnode", "destinationnode", "destination"};
inline constexpr std::string_view node_name[] = {"id", "node", "name", "label"};
inline constexpr std::string_view label[] = {"label", "name"};

/// How files spell the setting of that name, which is a key of links, nodes or demands.
const Quantity& quantity_named(std::string_view name);

/// The same for all the keys of LinkEntry, NodeEntry or DemandEntry.
template <class Entry>
const std::vector<const Quantity*>& quantities_of() {
  static const std::vector<const Quantity*> quantities = [] {
    std::vector<const Quantity*> all;
    for (const Setting* key : keys_of<Entry>()) all.push_back(&quantity_named(key->name));
    return all;
  }();
  return quantities;
}

/// The entry of `item` under the first of `names` that is there and not blank, or null. If there is
/// none, a name may also have punctuation or a remark in brackets.
const Value* find(const Value& item, Names names);

/// The numbers among the attributes of one node or link. It refers to `item`, which is a map.
class Numbers {
 public:
  explicit Numbers(const Value& item);

  struct Found {
    const Value* value;
    const Quantity* quantity;
    Spelling spelling;

    double number() const { return read_quantity(*value, *quantity, spelling); }
    bool has_unit() const;
  };

  /// The attribute that gives `quantity`. Of several, those in entcap's own unit come first, then
  /// those with no unit, then the rest; and among these, the earliest name.
  std::optional<Found> find(const Quantity& quantity) const;
  /// The keys of the attributes that read() has used, or found unusable.
  const std::vector<std::string_view>& taken() const { return taken_; }

  const std::vector<std::pair<const Quantity*, InputError>>& faults() const { return faults_; }

  /// Sets the quantity if the item has it, and returns the attribute that gave it. A fault in a
  /// dispensable quantity is not thrown, but kept: in `entry.unusable` for noise, else in faults().
  template <class Entry>
  std::optional<Found> read(const Quantity& quantity, Entry& entry) {
    try {
      const std::optional<Found> found = find(quantity);
      if (found) quantity.setting->set(entry, found->number());
      if (found && quantity.setting->traits.is_noise) entry.unusable = nullptr;
      if (found) taken_.emplace_back(found->value->key);
      return found;
    } catch (const InputError& error) {
      if (!quantity.is_dispensable) throw;
      quantity.setting->set(entry, {});
      if (quantity.setting->traits.is_noise) {
        entry.unusable = std::make_shared<const InputError>(error);
      } else {
        faults_.emplace_back(&quantity, error);
      }
      for (std::size_t i = 0; i < names_.size(); ++i) {
        if (spelling_of(names_[i], quantity)) taken_.emplace_back(item_.children[i].key);
      }
      return std::nullopt;
    }
  }

 private:
  const Value& item_;
  std::vector<PlainName> names_;
  std::vector<std::string_view> taken_;
  std::vector<std::pair<const Quantity*, InputError>> faults_;
};

/// Sets the fields and the coordinates that `item` has. With `xy_are_degrees`, the attributes x and
/// y are coordinates too. Returns the keys that it has read.
std::vector<std::string_view> read_node(const Value& item, NodeEntry& node,
                                        bool xy_are_degrees = false);

/// Sets the defaults that a network file's `defaults`, or a generator, gives.
void read_defaults(const Value& settings, Description& description);

}  // namespace entcap::attributes
