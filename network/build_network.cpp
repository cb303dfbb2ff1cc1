// From a description and the overrides to a Network: the one place that decides each p, q and
// fidelity.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "entcap/error.hpp"
#include "entcap/mention.hpp"
#include "network/build_demands.hpp"
#include "network/description.hpp"
#include "network/formats/importers.hpp"
#include "network/formats/text.hpp"
#include "network/length_advice.hpp"
#include "network/link_model.hpp"
#include "network/setting_table.hpp"
#include "network/snapshots.hpp"
#include "network/split.hpp"
#include "network/tally.hpp"

namespace entcap {
namespace {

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
    add_graph();
    report_links();
    report_idle_overrides();
    report_idle_heralding();
    if (!options_.split_km) advise_on_lengths();
    build_demands(description_, options_, network_);
    report_noise();
    check_repeaters();
    check_users();
    return std::move(network_);
  }

  /// Only the nodes and the links.
  Network build_graph() {
    add_graph();
    return std::move(network_);
  }

  /// For a description that was split. The demands are those of the `whole` network, so that no new
  /// repeater is drawn as an end user. Its warnings have been given too.
  Network build_parts(const Network& whole) {
    add_graph();
    advise_on_lengths();
    for (const Demand& demand : whole.demands()) network_.add_demand(demand);
    return std::move(network_);
  }

 private:
  void add_graph() {
    network_.set_name(description_.name);
    add_nodes();
    for (const LinkEntry& entry : description_.links) add_link(entry);
    refuse_links_without_p();
  }

  void advise_on_lengths() const {
    if (const auto advice = advice_on_lengths(network_, description_, options_)) warn(0, *advice);
  }

  void warn(std::size_t line, const std::string& text) const {
    if (options_.warn) options_.warn(description_.located(line, text));
  }

  /// Gives a node or a link the override of each key, else its entry's value, else the default.
  template <class Item, class Entry>
  void fill(Item& item, const Entry& entry, const Entry& defaults) {
    for (const Setting* key : keys_of<Item>()) {
      SettingValue value = key->get(options_);
      if (!has_value(value) && key->traits.is_noise && entry.unusable) {
        unusable_[key].push_back(entry.unusable);
      } else if (!has_value(value)) {
        value = key->get(entry);
      }
      key->set(item, has_value(value) ? value : key->get(defaults));
    }
  }

  void add_nodes() {
    // One pair out of range shows that all are of another kind, such as pixels of a drawing.
    for (const NodeEntry& entry : description_.nodes) {
      if (std::abs(entry.lon.value_or(0)) <= 180 && std::abs(entry.lat.value_or(0)) <= 90) continue;
      off_globe_ = &entry;
      break;
    }
    for (const NodeEntry& entry : description_.nodes) {
      Node node{.id = entry.id};
      fill(node, entry, description_.node_defaults);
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

  /// The length before scaling. A link that has a p without one is not given one.
  std::optional<double> length_of(const LinkEntry& entry) {
    if (entry.length_km || description_.link_defaults.p || !p_follows_length(entry, options_)) {
      return entry.length_km;
    }
    const Node& from = network_.nodes()[entry.from];
    const Node& to = network_.nodes()[entry.to];
    if (from.lon && to.lon) {
      measured_.add(entry, description_);
      return great_circle_km(from, to);
    }
    unmeasured_.add(entry, description_);
    return default_length_km_;
  }

  void add_link(const LinkEntry& entry) {
    if (entry.from == entry.to) {
      return loops_.add(entry.line, in_quotes(description_.nodes[entry.from].id));
    }
    Link link{.from = entry.from, .to = entry.to, .length_km = length_of(entry)};
    fill(link, entry, description_.link_defaults);
    if (!options_.fidelity && !entry.unusable && !entry.fidelity &&
        !description_.link_defaults.fidelity) {
      without_fidelity_.add(entry, description_);
    }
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
    }
    link.has_default_length = link.length_km && entry.has_default_length;
    fiber_of(entry, description_, options_).set_loss(link, entry.loss_db);
    fiber_.herald(link);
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

  void report_idle_heralding() const {
    const bool is_single = fiber_.heralding == Heralding::single_click;
    // A file's bright state goes with its own heralding, which an override may have replaced.
    if (!is_single && (options_.bright_state || (fiber_.bright_state && !options_.heralding))) {
      warn(0, fmt::format("{} has no effect without {}", mention("bright_state"),
                          mention("heralding", "single-click")));
    }
    const std::size_t links = network_.links().size();
    const std::size_t given = links - links_from_length_ - links_from_loss_;
    if (fiber_.heralding == Heralding::direct || given == 0 ||
        (given < links && !options_.heralding))
      return;
    warn(0, fmt::format("{} has no effect on the p of {}: {}{}", mention("heralding"),
                        given == links ? "any link" : fmt::format("{} of {} links", given, links),
                        options_.p ? mention("p") + " sets every p"
                                   : "p is given, not derived from a length or a loss",
                        is_single ? ". The bright state still lowers the fidelity" : ""));
  }

  /// Of the entries whose fidelity or swap quality is unusable, throws the first one's error if the
  /// answer depends on it, and else warns.
  void report_unusable(const Setting& key, const std::vector<DeferredError>& errors) const {
    const char* holder = key.is_in<Link>() ? "link" : "node";
    const InputError& first = *errors.front();
    const std::string cause = fmt::format(
        "{}{}", first.cause(),
        errors.size() == 1
            ? ""
            : fmt::format(" ({} have an unusable value)", count_of(errors.size(), holder)));
    if (needs_fidelities()) {
      throw InputError(first.file(), first.line(),
                       fmt::format("{}. Correct that, or pass {} for every {}", cause,
                                   mention(key.name, key.domain.symbol), holder));
    }
    if (!options_.warn) return;
    options_.warn(
        InputError(first.file(), first.line(),
                   cause + ". It is taken for 1, as a count of pairs does not depend on it")
            .what());
  }

  bool needs_fidelities() const {
    const auto has_limit = [](const Demand& demand) { return demand.min_fidelity > 0.25; };
    return options_.needs_fidelities || purifies(network_) ||
           std::ranges::any_of(network_.demands(), has_limit);
  }

  void report_noise() const {
    for (const auto& [key, errors] : unusable_) report_unusable(*key, errors);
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
  std::map<const Setting*, std::vector<DeferredError>> unusable_;
};

Network build_and_split(const Description& description, const ReadOptions& options) {
  Network whole = Builder(description, options).build();
  if (!options.split_km) return whole;
  return Builder(with_split(description, options, whole), options).build_parts(whole);
}

}  // namespace

bool gives_fidelity(const Description& description, const ReadOptions& options) {
  const auto has_fidelity = [](const LinkEntry& link) { return link.fidelity.has_value(); };
  return options.fidelity || description.link_defaults.fidelity ||
         std::ranges::any_of(description.links, has_fidelity);
}

Fiber fiber_of(const Description& description, const ReadOptions& options) {
  Fiber fiber = description.fiber;
  for (const Setting* key : keys_of<Fiber>()) {
    if (const SettingValue value = key->get(options); has_value(value)) key->set(fiber, value);
  }
  if (fiber.heralding == Heralding::single_click && !fiber.bright_state) {
    description.fail(0, fmt::format("single-click heralding needs a bright state, from 0 to 0.5: "
                                    "give `bright_state` under the file's `fiber`, or pass {}",
                                    mention("bright_state", "A")));
  }
  return fiber;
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
  for (const Setting* key : keys_of<ReadOptions>()) {
    // Its range depends on the network, and is checked where the demands are drawn.
    if (key->name != "random_demands") key->check(key->get(options));
  }
  if (!options.nodes_table) return build_and_split(description, options);
  Description with_table = with_node_table(description, read_text(*options.nodes_table));
  if (options.q)
    with_table.warnings.push_back(
        fmt::format("{} overrides each q in the {} table", mention("q"), mention("nodes")));
  return build_and_split(with_table, options);
}

Description as_built(const Description& description, const ReadOptions& options) {
  Description built = options.nodes_table
                          ? with_node_table(description, read_text(*options.nodes_table))
                          : description;
  for (std::size_t i = 0; i < built.links.size(); ++i) built.links[i].origin = i;
  if (!options.split_km) return built;
  ReadOptions quiet = options;
  quiet.warn = nullptr;
  quiet.require_complete = false;
  const Network whole = Builder(built, quiet).build_graph();
  return with_split(std::move(built), quiet, whole);
}

}  // namespace entcap
