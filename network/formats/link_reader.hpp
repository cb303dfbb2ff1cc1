// From the attributes of an imported file's edges to the links of a description.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "network/description.hpp"
#include "network/formats/ignored_numbers.hpp"
#include "network/formats/quantity.hpp"

namespace entcap {

/// Reads each link's numbers, and keeps account of those that it passes over.
class LinkReader {
 public:
  LinkReader(Description& description, IgnoredNumbers& ignored)
      : description_(description), ignored_(ignored) {
    description.is_imported = true;
  }

  /// Sets the fields that `item` has. The caller reads the keys in `taken` itself. Returns whether
  /// the item gave a length with no unit.
  bool read(const Value& item, LinkEntry& link, Names taken = {});
  /// As read(), and adds the link to the description.
  void add(const Value& item, LinkEntry link);

  /// Notes that OSMnx wrote the file. An edge with an `osmid` shows that too.
  void mark_as_osmnx() { is_osmnx_ = true; }
  /// Settles the unit of the added lengths that have none: metres for OSMnx, else kilometres.
  /// Warns of the ignored numbers.
  void finish();
  /// Notes a numeric attribute that is not read.
  void pass_over(const std::string& name);

 private:
  void pass_over_numbers(const Value& entry, const std::string& prefix);
  void warn_of_unclear_unit(const Value& entry);

  Description& description_;
  IgnoredNumbers& ignored_;
  std::set<std::string> unclear_;
  /// Those of which a value was passed over.
  std::set<const Quantity*> faulty_;
  bool is_osmnx_ = false;
  /// The added links whose length has no unit.
  std::vector<std::size_t> bare_lengths_;
};

}  // namespace entcap
