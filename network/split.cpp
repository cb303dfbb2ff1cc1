#include "network/split.hpp"

#include <fmt/format.h>

#include <cmath>
#include <unordered_set>
#include <utility>

#include "entcap/mention.hpp"
#include "network/formats/limits.hpp"
#include "network/formats/text.hpp"
#include "network/tally.hpp"

namespace entcap {
namespace {

class Splitter {
 public:
  Splitter(Description description, const ReadOptions& options, const Network& whole)
      : description_(std::move(description)),
        options_(options),
        whole_(whole),
        longest_km_(options.split_km.value_or(HUGE_VAL)),
        q_(description_.node_defaults.q ? description_.node_defaults.q
                                        : description_.new_repeater_q) {
    for (const NodeEntry& node : description_.nodes)
      names_.insert({node.id, node.label, node.file_id});
  }

  Description split() {
    auto link = whole_.links().begin();
    for (const LinkEntry& entry : std::exchange(description_.links, {})) {
      if (entry.from == entry.to) {
        description_.add(entry);
      } else {
        cut(entry, *link++);
      }
    }
    report();
    return std::move(description_);
  }

 private:
  /// 1 for a link that stays whole.
  std::size_t parts_of(const LinkEntry& entry, const Link& link) {
    // 1.1 km in parts of 0.1 km are 11, though the quotient is rounded up.
    const double parts = std::ceil(link.length_km.value_or(0) / longest_km_ * (1 - 1e-14));
    if (link.length_km && parts <= 1) return 1;
    const bool has_own_p = options_.p || entry.p || (!entry.loss_db && !link.length_km);
    if (has_own_p || !link.length_km) {
      (has_own_p ? with_own_p_ : without_length_).add(entry, description_);
      return 1;
    }
    if (parts + static_cast<double>(description_.nodes.size()) > limits::nodes) {
      description_.fail(
          entry.line, fmt::format("{} makes more than the limit of {} nodes",
                                  mention("split", fmt::format("{}", longest_km_)), limits::nodes));
    }
    return static_cast<std::size_t>(parts);
  }

  void cut(const LinkEntry& entry, const Link& link) {
    const std::size_t parts = parts_of(entry, link);
    if (parts == 1) return description_.add(entry);
    const auto count = static_cast<double>(parts);
    LinkEntry part = entry;
    // The length may have come from the coordinates, or from a default.
    part.length_km = entry.length_km.value_or(
                         fiber_of(description_, options_).unscaled(link.length_km.value_or(0))) /
                     count;
    if (entry.loss_db) part.loss_db = *entry.loss_db / count;
    std::size_t number = 0;
    for (std::size_t i = 1; i <= parts; ++i) {
      part.to = i == parts ? entry.to : add_repeater(entry, static_cast<double>(i) / count, number);
      description_.add(part);
      part.from = part.to;
    }
  }

  /// It lies at a `share` of the way, and takes the first number after `number` that is free.
  std::size_t add_repeater(const LinkEntry& entry, double share, std::size_t& number) {
    const Node& from = whole_.nodes()[entry.from];
    const Node& to = whole_.nodes()[entry.to];
    NodeEntry node{.q = q_, .line = entry.line};
    while (node.id.empty() || !names_.insert(node.id).second)
      node.id = fmt::format("{}-{}.{}", from.id, to.id, ++number);
    if (from.lon && from.lat && to.lon && to.lat) {
      // The short way round may cross the date line.
      node.lon = std::remainder(*from.lon + share * std::remainder(*to.lon - *from.lon, 360), 360);
      node.lat = *from.lat + share * (*to.lat - *from.lat);
    }
    return description_.add(std::move(node));
  }

  void warn(std::size_t line, const std::string& text) const {
    if (options_.warn) options_.warn(description_.located(line, text));
  }

  void report() const {
    const auto report_whole = [&](const Tally& links, const std::string& cause) {
      if (links.count == 0) return;
      warn(links.line, fmt::format("{} leaves {} whole, as {}: {}", mention("split"),
                                   count_of(links.count, "link"), cause, links.listed()));
    };
    report_whole(with_own_p_, options_.p ? mention("p") + " sets every p"
                                         : "p is given, not derived from a length");
    report_whole(without_length_, "a loss is given but no length");
    const std::size_t added = description_.nodes.size() - whole_.nodes().size();
    if (added + with_own_p_.count + without_length_.count == 0)
      warn(0, mention("split") + " has no effect: no link is longer than that");
    if (added == 0 || q_ || options_.q) return;
    const std::string cause = fmt::format(
        "{} adds {} with no q, the probability that a swap succeeds. Give q under the file's "
        "`defaults`, or pass {} for every node",
        mention("split"), count_of(added, "repeater"), mention("q", "Q"));
    if (options_.require_complete) description_.fail(0, cause);
    warn(0, cause);
  }

  Description description_;
  const ReadOptions& options_;
  const Network& whole_;
  const double longest_km_;
  const std::optional<double> q_;
  /// All that any node goes by.
  std::unordered_set<std::string> names_;
  Tally with_own_p_;
  Tally without_length_;
};

}  // namespace

Description with_split(Description description, const ReadOptions& options, const Network& whole) {
  return Splitter(std::move(description), options, whole).split();
}

}  // namespace entcap
