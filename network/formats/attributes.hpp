// What the attributes of another tool's nodes and edges mean, under all the names they go by.
#pragma once

#include <span>
#include <string_view>

#include "network/description.hpp"
#include "network/formats/value.hpp"

namespace entcap::attributes {

using Names = std::span<const std::string_view>;

// Where a file has several names of a list, the earliest counts.
inline constexpr std::string_view from[] = {"source", "from", "u", "src", "node1", "node_1"};
inline constexpr std::string_view to[] = {"target", "to",    "v",     "destination",
                                          "dst",    "node2", "node_2"};
inline constexpr std::string_view p[] = {"p", "probability"};
inline constexpr std::string_view channels[] = {"channels"};
inline constexpr std::string_view kilometres[] = {"length_km", "distance_km", "dist_km", "km",
                                                  "length",    "dist",        "distance"};
inline constexpr std::string_view metres[] = {"length_m", "distance_m", "dist_m"};

inline constexpr std::string_view node_name[] = {"id", "node", "name", "label"};
inline constexpr std::string_view label[] = {"label", "name"};
inline constexpr std::string_view q[] = {"q"};
inline constexpr std::string_view longitude[] = {"longitude", "lon", "lng", "long"};
inline constexpr std::string_view latitude[] = {"latitude", "lat"};

/// The entry of `item` under the first of `names` that is there and not blank, or null.
const Value* find(const Value& item, Names names);

/// Sets p, length and channels, where `item` has them.
void read_link(const Value& item, LinkEntry& link);
/// Sets q and the coordinates, where `item` has them.
void read_node(const Value& item, NodeEntry& node);

}  // namespace entcap::attributes
