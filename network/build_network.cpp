// From a description and the overrides to a Network: the one place that decides each p, q and
// fidelity.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "entcap/error.hpp"
#include "entcap/mention.hpp"
#include "network/build_demands.hpp"
#include "network/description.hpp"
#include "network/formats/importers.hpp"
#include "network/formats/text.hpp"
#include "network/length_advice.hpp"
#include "network/limits_of_paths.hpp"
#include "network/snapshots.hpp"

namespace entcap {
namespace {

void check_options(const ReadOptions& options) {
  const auto check = [](const char* name, const std::optional<double>& value, bool probability) {
    if (!value || (*value >= 0 && std::isfinite(*value) && (!probability || *value <= 1))) return;
    throw InputError(fmt::format("{} must be a number {}, but is {}", name,
                                 probability ? "between 0 and 1" : "of at least 0", *value));
  };
  check("p", options.p, true);
  check("q", options.q, true);
  check("swap_quality", options.swap_quality, true);
  if (options.fidelity) check_fidelity("fidelity", *options.fidelity);
  check("efficiency", options.efficiency, true);
  check("attenuation", options.attenuation_db_per_km, false);
  check("the length scale", options.length_scale, false);
  check("the default length", options.default_length_km, false);
}

/// Things of one kind for one message: how many, the first one's line, and the first few names.
struct Tally {
  std::size_t count = 0;
  std::size_t line = 0;
  std::vector<std::string> names;

  void add(std::size_t at, const std::string& name) {
    if (count++ == 0) line = at;
    if (names.size() < 8) names.push_back(name);
  }
  std::string listed() const { return some_of(names, count); }
};

class Builder {
 public:
  Builder(const Description& description, const ReadOptions& options)
      : description_(description),
        options_(options),
        fiber_(fiber_of(description, options)),
        default_length_km_(options.default_length_km ? options.default_length_km
                                                     : description.default_length_km) {}

  Network build() {
    for (const std::string& warning : description_.warnings) {
      if (options_.warn) options_.warn(warning);
    }
    network_.set_name(description_.name);
    add_nodes();
    for (const LinkEntry& entry : description_.links) add_link(entry);
    refuse_links_without_p();
    report_links();
    report_idle_overrides();
    if (const auto advice = advice_on_lengths(network_, description_, options_)) warn(0, *advice);
    build_demands(description_, options_, network_);
    report_noise();
    check_repeaters();
    check_users();
    return std::move(network_);
  }

 private:
  void warn(std::size_t line, const std::string& text) const {
    if (options_.warn) options_.warn(description_.located(line, text));
  }

  void add_nodes() {
    // One pair out of range shows that all are of another kind, such as pixels of a drawing.
    for (const NodeEntry& entry : description_.nodes) {
      if (std::abs(entry.lon.value_or(0)) <= 180 && std::abs(entry.lat.value_or(0)) <= 90) continue;
      off_globe_ = &entry;
      break;
    }
    for (const NodeEntry& entry : description_.nodes) {
      Node node{.id = entry.id, .q = options_.q ? options_.q : entry.q};
      if (!node.q) node.q = description_.default_q;
      node.swap_quality = options_.swap_quality.value_or(
          entry.swap_quality.value_or(description_.default_swap_quality.value_or(1)));
      if (entry.unusable && !options_.swap_quality)
        unusable_swap_qualities_.push_back(entry.unusable);
      if (off_globe_ == nullptr && entry.lon && entry.lat) {
        node.lon = entry.lon;
        node.lat = entry.lat;
      }
      network_.add_node(std::move(node));
    }
  }

  std::string not_degrees() const {
    return fmt::format("the coordinates cannot be degrees ({} on line {} has lon {}, lat {})",
                       in_quotes(off_globe_->id), off_globe_->line, off_globe_->lon.value_or(0),
                       off_globe_->lat.value_or(0));
  }

  void count_link(Tally& tally, const LinkEntry& entry) const {
    tally.add(entry.line, in_quotes(description_.nodes[entry.from].id) + " - " +
                              in_quotes(description_.nodes[entry.to].id));
  }

  /// The length before scaling. A link that has a p without one is not given one.
  std::optional<double> length_of(const LinkEntry& entry) {
    if (entry.length_km || description_.default_p || !p_follows_length(entry, options_)) {
      return entry.length_km;
    }
    const Node& from = network_.nodes()[entry.from];
    const Node& to = network_.nodes()[entry.to];
    if (from.lon && to.lon) {
      count_link(measured_, entry);
      return great_circle_km(from, to);
    }
    count_link(unmeasured_, entry);
    return default_length_km_;
  }

  double fidelity_of(const LinkEntry& entry) {
    if (options_.fidelity) return *options_.fidelity;
    if (entry.unusable) {
      unusable_fidelities_.push_back(entry.unusable);
      return 1;
    }
    if (!entry.fidelity && !description_.default_fidelity) count_link(without_fidelity_, entry);
    return entry.fidelity.value_or(description_.default_fidelity.value_or(1));
  }

  void add_link(const LinkEntry& entry) {
    if (entry.from == entry.to) {
      return loops_.add(entry.line, in_quotes(description_.nodes[entry.from].id));
    }
    Link link{.from = entry.from,
              .to = entry.to,
              .length_km = length_of(entry),
              .fidelity = fidelity_of(entry)};
    link.channels = options_.channels.value_or(
        static_cast<int>(entry.channels.value_or(description_.default_channels)));
    if (link.length_km && !entry.is_scaled) {
      *link.length_km *= fiber_.length_scale;
      if (!std::isfinite(*link.length_km)) description_.fail(entry.line, "the length is too large");
    }
    if (link.length_km && p_follows_length(entry, options_)) {
      link.p = fiber_of(entry, description_, options_).p(*link.length_km);
      ++links_from_length_;
    } else if (entry.loss_db && !options_.p && !entry.p) {
      link.p = fiber_.p_at_loss(*entry.loss_db);
      ++links_from_loss_;
    } else {
      link.p = options_.p.value_or(entry.p.value_or(description_.default_p.value_or(0)));
    }
    network_.add_link(link);
  }

  /// The end of a message about links with no length, one of whose attributes may be meant as that.
  std::string passed_over() const {
    std::vector<std::string> names;
    std::ranges::transform(description_.passed_over, std::back_inserter(names), in_quotes);
    if (names.empty()) return "";
    return fmt::format(
        ". Numeric link attributes that were passed over: {}. To use one, name it "
        "length_km, loss_db or p",
        some_of(names, names.size(), 30));
  }

  void refuse_links_without_p() const {
    if (unmeasured_.count == 0 || default_length_km_) return;
    description_.fail(
        unmeasured_.line,
        fmt::format("no p and no length for {} of {}, and {}: {}. Pass {} for "
                    "these links, or {} for every link{}",
                    unmeasured_.count, count_of(network_.links().size(), "link"),
                    off_globe_ != nullptr ? not_degrees() : "no coordinates at one end or both",
                    unmeasured_.listed(), mention("default_length", "KM"), mention("p", "P"),
                    passed_over()));
  }

  void report_links() const {
    if (loops_.count > 0) {
      warn(loops_.line,
           fmt::format("dropped {}, at {}", count_of(loops_.count, "self-loop"), loops_.listed()));
    }
    if (measured_.count > 0) {
      const bool is_all = measured_.count == network_.links().size();
      warn(measured_.line, fmt::format("took the great-circle distance between the ends' "
                                       "coordinates for {} with no length{}{}",
                                       count_of(measured_.count, "link"),
                                       is_all ? "" : ": " + measured_.listed(), passed_over()));
    } else if (unmeasured_.count > 0 && !description_.passed_over.empty()) {
      warn(unmeasured_.line, fmt::format("took the default length for {}{}",
                                         count_of(unmeasured_.count, "link"), passed_over()));
    }
    const auto in_unit_square = [](const Node& node) {
      return std::abs(node.lon.value_or(0)) <= 1 && std::abs(node.lat.value_or(0)) <= 1;
    };
    if (measured_.count > 0 &&
        std::all_of(network_.nodes().begin(), network_.nodes().end(), in_unit_square)) {
      warn(0,
           "the coordinates were taken for degrees, but all lie within -1 to 1, as a drawing's do");
    }
    if (off_globe_ != nullptr && !options_.p) {
      warn(0, not_degrees() + ", so they are ignored; check that any lengths are kilometres");
    }
  }

  void report_idle_overrides() const {
    const std::size_t links = network_.links().size();
    const std::size_t given = links - links_from_length_ - links_from_loss_;
    const auto report = [&](const char* name, const std::optional<double>& value,
                            std::size_t from_loss) {
      const std::size_t fixed = given + from_loss;
      if (!value || fixed == 0) return;
      const std::string cause = options_.p       ? mention("p") + " sets every p"
                                : from_loss == 0 ? "p is given, not derived from a length"
                                : given == 0
                                    ? "p comes from loss_db, not from a length"
                                    : "p is given or comes from loss_db, not from a length";
      warn(0, fmt::format("{} has no effect{}: {}", mention(name),
                          fixed == links ? "" : fmt::format(" on {} of {} links", fixed, links),
                          cause));
    };
    report("attenuation", options_.attenuation_db_per_km, links_from_loss_);
    report("efficiency", options_.efficiency, 0);
    report("length_scale", options_.length_scale, links_from_loss_);
  }

  /// Of the entries whose fidelity or swap quality is unusable, throws the first one's error if the
  /// answer depends on it, and else warns.
  void report_unusable(const std::vector<DeferredError>& errors, const char* holder,
                       const std::string& way_out) const {
    if (errors.empty()) return;
    const InputError& first = *errors.front();
    const std::string cause = fmt::format(
        "{}{}", first.cause(),
        errors.size() == 1
            ? ""
            : fmt::format(" ({} have an unusable value)", count_of(errors.size(), holder)));
    if (needs_fidelities()) {
      throw InputError(
          first.file(), first.line(),
          fmt::format("{}. Correct that, or pass {} for every {}", cause, way_out, holder));
    }
    if (!options_.warn) return;
    options_.warn(
        InputError(first.file(), first.line(),
                   cause + ". It is taken for 1, as a count of pairs does not depend on it")
            .what());
  }

  bool needs_fidelities() const {
    const auto has_limit = [](const Demand& demand) { return demand.min_fidelity > 0.25; };
    return options_.needs_fidelities || std::ranges::any_of(network_.demands(), has_limit);
  }

  void report_noise() const {
    report_unusable(unusable_fidelities_, "link", mention("fidelity", "F"));
    report_unusable(unusable_swap_qualities_, "node", mention("swap_quality", "S"));
    if (needs_fidelities() && without_fidelity_.count > 0 &&
        !description_.unused_fidelity.empty() && options_.warn) {
      options_.warn(description_.unused_fidelity);
    }
    const std::size_t links = network_.links().size();
    if (!needs_fidelities() || without_fidelity_.count == 0 || without_fidelity_.count == links)
      return;
    warn(without_fidelity_.line,
         fmt::format("no fidelity is given for {} of {} links, whose pairs count as perfect: {}",
                     without_fidelity_.count, links, without_fidelity_.listed()));
  }

  void refuse_if_complete(std::size_t line, const std::string& cause) const {
    if (options_.require_complete) description_.fail(line, cause);
    warn(line, cause);
  }

  /// An end user needs a q only if it lies on a path of another demand.
  void check_users() const {
    const std::vector<Demand>& demands = network_.demands();
    const auto lacks_q = [&](const Demand& demand) {
      return !network_.nodes()[demand.source].q || !network_.nodes()[demand.target].q;
    };
    if (demands.size() < 2 || std::ranges::none_of(demands, lacks_q)) return;
    const auto id = [&](std::size_t node) { return in_quotes(network_.nodes()[node].id); };
    for (const Demand& demand : demands) {
      std::vector<bool> swaps = nodes_on_paths(network_, network_.full_snapshot(), demand);
      swaps[demand.source] = swaps[demand.target] = false;
      for (const Demand& other : demands) {
        for (const std::size_t user : {other.source, other.target}) {
          if (!swaps[user] || network_.nodes()[user].q) continue;
          return refuse_if_complete(
              description_.nodes[user].line,
              fmt::format("user {} has no q, but lies on a path between {} and {} and may have to "
                          "swap for them. Give it a q in the file, its defaults or a {} table "
                          "(0 if it never swaps), or pass {} for every node",
                          id(user), id(demand.source), id(demand.target), mention("nodes"),
                          mention("q", "Q")));
        }
      }
    }
  }

  void check_repeaters() const {
    std::vector<bool> swaps(network_.nodes().size());
    for (const Link& link : network_.links()) swaps[link.from] = swaps[link.to] = true;
    for (const Demand& demand : network_.demands())
      swaps[demand.source] = swaps[demand.target] = false;
    Tally lacking;
    for (std::size_t i = 0; i < swaps.size(); ++i) {
      const Node& node = network_.nodes()[i];
      if (swaps[i] && !node.q) lacking.add(description_.nodes[i].line, in_quotes(node.id));
    }
    if (lacking.count == 0) return;
    const std::string cause = fmt::format(
        "{} {} {} no q, the probability that a swap succeeds. Give it in the file or a {} "
        "table, or pass {} for every node",
        lacking.count == 1 ? "repeater" : "repeaters", lacking.listed(),
        lacking.count == 1 ? "has" : "have", mention("nodes"), mention("q", "Q"));
    refuse_if_complete(lacking.line, cause);
  }

  const Description& description_;
  const ReadOptions& options_;
  const Fiber fiber_;
  const std::optional<double> default_length_km_;
  Network network_;
  const NodeEntry* off_globe_ = nullptr;
  /// How many links have their p from either.
  std::size_t links_from_length_ = 0;
  std::size_t links_from_loss_ = 0;

  Tally loops_;
  /// Links with no stated length, which the coordinates do and do not make up for.
  Tally measured_;
  Tally unmeasured_;
  Tally without_fidelity_;
  std::vector<DeferredError> unusable_fidelities_;
  std::vector<DeferredError> unusable_swap_qualities_;
};

}  // namespace

Fiber fiber_of(const Description& description, const ReadOptions& options) {
  const Fiber& own = description.fiber;
  return {options.attenuation_db_per_km.value_or(own.attenuation_db_per_km),
          options.efficiency.value_or(own.efficiency),
          options.length_scale.value_or(own.length_scale)};
}

Fiber fiber_of(const LinkEntry& link, const Description& description, const ReadOptions& options) {
  Fiber fiber = fiber_of(description, options);
  if (!options.attenuation_db_per_km && link.attenuation_db_per_km) {
    fiber.attenuation_db_per_km = *link.attenuation_db_per_km;
  }
  return fiber;
}

bool p_follows_length(const LinkEntry& link, const ReadOptions& options) {
  return !options.p && !link.p && !link.loss_db;
}

Network build_network(const Description& description, const ReadOptions& options) {
  check_options(options);
  if (!options.nodes_table) return Builder(description, options).build();
  Description with_table = with_node_table(description, read_text(*options.nodes_table));
  if (options.q)
    with_table.warnings.push_back(
        fmt::format("{} overrides each q in the {} table", mention("q"), mention("nodes")));
  return Builder(with_table, options).build();
}

}  // namespace entcap
