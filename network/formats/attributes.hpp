// What the attributes of nodes and links mean, under all the names they go by.
//
// To add a number to links or nodes, give LinkEntry or NodeEntry a member and add a row to
// `link_fields` or `node_fields`. Every reader then takes it, the network file's included.
#pragma once

#include <climits>
#include <string_view>

#include "network/description.hpp"
#include "network/formats/quantity.hpp"
#include "network/formats/value.hpp"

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

inline constexpr std::string_view p_names[] = {"p", "probability"};
inline constexpr std::string_view length_names[] = {"length", "distance", "dist", "km"};
inline constexpr std::string_view loss_names[] = {"loss", "attenuation"};
inline constexpr std::string_view channel_names[] = {"channels"};
inline constexpr std::string_view q_names[] = {"q"};
inline constexpr std::string_view fidelity_names[] = {"fidelity"};
inline constexpr std::string_view swap_quality_names[] = {"swapquality"};
inline constexpr std::string_view weight_names[] = {"weight"};
inline constexpr std::string_view min_fidelity_names[] = {"minfidelity", "minimumfidelity"};
inline constexpr std::string_view max_hops_names[] = {"maxhops", "maximumhops"};
inline constexpr std::string_view longitude_names[] = {"longitude", "lon", "lng", "long"};
inline constexpr std::string_view latitude_names[] = {"latitude", "lat"};

inline constexpr Unit share_units[] = {
    {"fraction", "1 01 0to1 prob probability ratio unitless dimensionless perslot perattempt"},
    {.spellings = "% percent pct", .per = 100}};
inline constexpr Unit count_units[] = {{"count", "1 n no number pcs"}};
inline constexpr Unit hop_units[] = {{"count", "1 n no number links hops"}};
inline constexpr Unit length_units[] = {{"km kms kilometre kilometres kilometer kilometers"},
                                        {.spellings = "m metre metres meter meters", .per = 1000},
                                        {.spellings = "mi mile miles", .times = 1.609344},
                                        {.spellings = "ft feet", .times = 0.3048, .per = 1000}};
inline constexpr Unit loss_units[] = {{"db decibel decibels"}};
inline constexpr Unit attenuation_units[] = {{"dbperkm dbkm"},
                                             {.spellings = "dbperm", .times = 1000}};
inline constexpr Unit longitude_units[] = {
    {"deg degree degrees decimaldegrees dd wgs84 ° °e dege degreeseast", "e east"},
    {"°w degw degreeswest", "w west", -1}};
inline constexpr Unit latitude_units[] = {
    {"deg degree degrees decimaldegrees dd wgs84 ° °n degn degreesnorth", "n north"},
    {"°s degs degreessouth", "s south", -1}};

inline constexpr Quantity length{"length_km", length_names, length_units};
inline constexpr Quantity q{.key = "q", .names = q_names, .units = share_units, .most = 1};
inline constexpr Quantity fidelity{.key = "fidelity",
                                   .names = fidelity_names,
                                   .units = share_units,
                                   .is_fidelity = true,
                                   .is_dispensable = true};
inline constexpr Quantity swap_quality{.key = "swap_quality",
                                       .names = swap_quality_names,
                                       .units = share_units,
                                       .most = 1,
                                       .is_dispensable = true};
inline constexpr Quantity longitude{"lon", longitude_names, longitude_units,
                                    std::numeric_limits<double>::lowest()};
inline constexpr Quantity latitude{"lat", latitude_names, latitude_units,
                                   std::numeric_limits<double>::lowest()};

/// A quantity, and the member that takes it.
template <class Entry>
struct Field {
  Quantity quantity;
  std::optional<double> Entry::*member;
};

inline constexpr Field<LinkEntry> link_fields[] = {
    {{.key = "p", .names = p_names, .units = share_units, .most = 1, .refuses_nan = true},
     &LinkEntry::p},
    {{.key = "loss_db", .names = loss_names, .units = loss_units, .needs_unit = true},
     &LinkEntry::loss_db},
    {length, &LinkEntry::length_km},
    {{.key = "channels",
      .names = channel_names,
      .units = count_units,
      .least = 1,
      .most = max_channels,
      .is_whole = true},
     &LinkEntry::channels},
    {{.key = "attenuation_db_per_km",
      .names = loss_names,
      .units = attenuation_units,
      .most = 1e9,
      .needs_unit = true},
     &LinkEntry::attenuation_db_per_km},
    {fidelity, &LinkEntry::fidelity},
};

/// The coordinates are not among these, as they count only in pairs.
inline constexpr Field<NodeEntry> node_fields[] = {
    {q, &NodeEntry::q},
    {swap_quality, &NodeEntry::swap_quality},
};

/// A weight may have any sign here, so that the error for it can name the demand.
inline constexpr Field<DemandEntry> demand_fields[] = {
    {{"weight", weight_names, share_units, std::numeric_limits<double>::lowest()},
     &DemandEntry::weight},
    {{.key = "min_fidelity",
      .names = min_fidelity_names,
      .units = share_units,
      .is_fidelity = true},
     &DemandEntry::min_fidelity},
    {{.key = "max_hops",
      .names = max_hops_names,
      .units = hop_units,
      .least = 1,
      .most = INT_MAX,
      .is_whole = true},
     &DemandEntry::max_hops},
};

/// The quantities of the lists above. Those of nodes include the coordinates.
std::vector<const Quantity*> link_quantities();
std::vector<const Quantity*> node_quantities();
std::vector<const Quantity*> demand_quantities();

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

  /// Sets the field if the item has it, and returns the attribute that gave it. A fault in a
  /// dispensable quantity is not thrown, but kept in `entry.unusable`.
  template <class Entry>
  std::optional<Found> read(const Field<Entry>& field, Entry& entry) {
    try {
      const std::optional<Found> found = find(field.quantity);
      if (found) entry.*field.member = found->number();
      if (found && field.quantity.is_dispensable) entry.unusable = nullptr;
      if (found) taken_.emplace_back(found->value->key);
      return found;
    } catch (const InputError& error) {
      if (!field.quantity.is_dispensable) throw;
      entry.*field.member = std::nullopt;
      entry.unusable = std::make_shared<const InputError>(error);
      for (std::size_t i = 0; i < names_.size(); ++i) {
        if (spelling_of(names_[i], field.quantity)) taken_.emplace_back(item_.children[i].key);
      }
      return std::nullopt;
    }
  }

 private:
  const Value& item_;
  std::vector<PlainName> names_;
  std::vector<std::string_view> taken_;
};

/// Sets the fields and the coordinates that `item` has. With `xy_are_degrees`, the attributes x and
/// y are coordinates too. Returns the keys that it has read.
std::vector<std::string_view> read_node(const Value& item, NodeEntry& node,
                                        bool xy_are_degrees = false);

/// Sets the default fidelity and swap quality, from a network file's `defaults` or a generator.
void read_default_noise(const Value& settings, Description& description);

}  // namespace entcap::attributes
