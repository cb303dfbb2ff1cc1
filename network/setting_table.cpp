// The settings of networks and questions.
//
// A new key of links needs a member in Link, LinkEntry and ReadOptions, and a row here. That makes
// it a key of links, `defaults` and generators, an attribute, a flag and a key of experiments, and
// puts it into written files and fingerprints. A key of nodes goes likewise.
//
// Fingerprints list their fields in the order of the rows, so no row may pass another.
#include "network/setting_table.hpp"

#include <climits>

#include "entcap/names.hpp"
#include "entcap/question.hpp"
#include "network/description.hpp"
#include "network/formats/limits.hpp"
#include "network/times.hpp"

namespace entcap::rows {
namespace {

constexpr std::string_view readers =
    "capacity ceilings route upgrades plan region export convert experiment";
constexpr std::string_view askers =
    "capacity ceilings route upgrades plan region export experiment";

constexpr Setting::Traits always_recorded{.recorded = Setting::Recorded::always};

Domain fidelities() {
  return {Domain::Type::fidelity, "F", 0.25, 1};
}

/// A new member stops this from compiling, until it has a row or is passed over on purpose.
[[maybe_unused]] void count_members(const Node& node, const Link& link, const Demand& demand,
                                    const Question& question) {
  [[maybe_unused]] const auto& [id, q, lon, lat, swap_quality] = node;
  [[maybe_unused]] const auto& [from, to, p, channels, length_km, fidelity, memories, purify,
                                loss_db, heralding, bright_state, has_default_length] = link;
  [[maybe_unused]] const auto& [source, target, weight, own_fidelity, own_hops] = demand;
  [[maybe_unused]] const auto& [network, value, block, objective, pair_fidelities] = question;
  [[maybe_unused]] const auto& [measure, min_fidelity, max_hops, function] = value;
  [[maybe_unused]] const auto& [slots, lifetime, coherence, slot_time, lifetime_seconds,
                                coherence_seconds, has_auto_slot_time] = block;
}

void add_users(Table& table) {
  table.add("source", "source", words("NODE"), in(&ReadOptions::source),
            {{readers, "One end user"}});
  table.add("target", "target", words("NODE"), in(&ReadOptions::target),
            {{readers, "The other end user"}});
  table.add("demand", "demand", words("A B"), {},
            {{"capacity ceilings route upgrades plan region export convert",
              "A pair of end users; repeat it for several"}});
  table.add(
      "demands", "demands", words("FILE"), in(&ReadOptions::demands_table),
      {{readers,
        "A CSV table of demands: source, target, and any of weight, min_fidelity and max_hops"}});
  table.add("random_demands", "number of random demands", whole("N", 1, limits::demands),
            in(&ReadOptions::random_demands), {{readers, "N random pairs of end users"}});
  table.add("demand_seed", "seed of the random demands", whole("S", 0),
            in(&ReadOptions::demand_seed), {{readers, "The seed of those pairs (default 1)"}});
  table.add("weight", "weight", without_ends(amount("W")),
            in(&DemandEntry::weight, &Demand::weight, &NamedDemand::weight),
            {{"", "Multiplies the demand's rate in a total, and sets its fair share (default 1)"}},
            always_recorded);
}

void add_links_and_nodes(Table& table) {
  table.add("p", "link probability p", share("P"), in(&ReadOptions::p, &LinkEntry::p, &Link::p),
            {{readers, "Every link's probability of a pair, per channel and slot"}},
            always_recorded);
  table.add("loss_db", "loss", amount("DB", "dB"), in(&LinkEntry::loss_db),
            {{"", "The link's measured loss"}});
  table.add("length_km", "length", amount("KM", "km"), in(&LinkEntry::length_km),
            {{"", "The fibre's length"}});
  table.add("q", "swap probability q", share("Q"), in(&ReadOptions::q, &NodeEntry::q, &Node::q),
            {{readers, "Every repeater's probability that a swap succeeds"}});
  table.add("channels", "channels per link", whole("N", 1, max_channels),
            in(&ReadOptions::channels, &LinkEntry::channels, &Link::channels),
            {{readers, "Every link's number of channels (default 1)"}}, always_recorded);
  table.add("fidelity", "link fidelity", fidelities(),
            in(&ReadOptions::fidelity, &LinkEntry::fidelity, &Link::fidelity),
            {{readers, "Every link's fidelity, from 0.25 to 1 (default 1)"}}, {.is_noise = true});
  table.add(
      "memories", "memories per link", whole("M", 1, max_channels),
      in(&ReadOptions::memories, &LinkEntry::memories, &Link::memories),
      {{readers, "Every link keeps the M freshest pairs that it makes in a block (default all)"}});
  table.add(
      "purify", "rounds of purification", whole("R", 0, max_purify),
      in(&ReadOptions::purify, &LinkEntry::purify, &Link::purify),
      {{readers, "Every link joins its pairs two by two, R times, before routing (default 0)"}});
  table.add("swap_quality", "swap quality", share("S"),
            in(&ReadOptions::swap_quality, &NodeEntry::swap_quality, &Node::swap_quality),
            {{readers, "What every swap multiplies the Werner parameter by (default 1)"}},
            {.is_noise = true});
  Domain degrees = amount("X", "degrees");
  degrees.least = -degrees.most;
  table.add("lon", "longitude", degrees, in(&NodeEntry::lon), {{"", "How far east the node lies"}});
  table.add("lat", "latitude", degrees, in(&NodeEntry::lat), {{"", "How far north the node lies"}});
  table.add("nodes", "nodes", words("FILE"), in(&ReadOptions::nodes_table),
            {{readers, "A CSV table of nodes: id, and q, swap_quality, or lon and lat"}});
}

void add_fiber(Table& table) {
  table.add("attenuation", "attenuation", amount("DB", "dB/km"),
            in(&ReadOptions::attenuation_db_per_km, &LinkEntry::attenuation_db_per_km,
               &Fiber::attenuation_db_per_km),
            {{readers, "Fibre loss in dB per km (default 0.2)"}}, {.key = "attenuation_db_per_km"});
  table.add("efficiency", "link efficiency (p at 0 km)", share("E"),
            in(&ReadOptions::efficiency, &Fiber::efficiency),
            {{readers, "The p of a link of length 0 (default 0.9)"}});
  table.add("length_scale", "length scale (× each link's length)", amount("X"),
            in(&ReadOptions::length_scale, &Fiber::length_scale),
            {{readers, "Multiplies every length (default 1)"}});
  table.add("default_length", "default link length", amount("KM", "km"),
            in(&ReadOptions::default_length_km),
            {{readers, "The length of links with no p, length or coordinates"}});
  table.add("heralding", "heralding", one_of(names_of<Heralding>()),
            in(&ReadOptions::heralding, &Fiber::heralding),
            {{readers,
              "How p follows from a fibre's transmissivity eta\n"
              "direct (default): efficiency × eta\n"
              "double-click: efficiency × efficiency × eta / 2\n"
              "single-click: 2 × bright state × efficiency × sqrt(eta)"}});
  table.add("bright_state", "bright-state population α", amount("A", {}, 0.5),
            in(&ReadOptions::bright_state, &Fiber::bright_state),
            {{readers,
              "For single-click: it raises p, and multiplies the Werner parameter by 1 - 4A/3"}});
  table.add("split", "longest span", without_ends(amount("KM", "km")), in(&ReadOptions::split_km),
            {{readers,
              "Cut each longer link into equal parts of at most KM, with a repeater at each cut"}});
}

void add_path_value(Table& table) {
  table.add("measure", "measure", one_of(names_of<Measure>()), in(&PathValue::measure),
            {{askers,
              "pairs (default): every pair counts 1\n"
              "bb84, six-state: the secret bits of that protocol\n"
              "hashing: the ebits that can be distilled\n"
              "negativity: the fidelity less 1/2"}});
  table.add("min_fidelity", "least fidelity of a path", fidelities(),
            in(&PathValue::min_fidelity, &DemandEntry::min_fidelity, &Demand::min_fidelity,
               &NamedDemand::min_fidelity),
            {{askers, "A path of lower fidelity is worth 0"}});
  table.add(
      "max_hops", "most links of a path", whole("H", 1, INT_MAX),
      in(&PathValue::max_hops, &DemandEntry::max_hops, &Demand::max_hops, &NamedDemand::max_hops),
      {{askers, "A path of more links is worth 0"}});
}

void add_time(Table& table) {
  const Domain wait{Domain::Type::time, "T", 0, endless, "slots", true};
  Domain slot = without_ends(amount("SECONDS", "s"));
  slot.type = Domain::Type::time;
  table.add("slots", "slots in a block", whole("K", 1, max_channels), in(&Block::slots),
            {{askers, "Links keep their pairs for a block of K slots, and then all swaps happen"}});
  table.add("lifetime", "lifetime of a pair", wait,
            {wait_member("lifetime", &Block::lifetime, &Block::lifetime_seconds)},
            {{askers,
              "A pair of age a is still there with probability exp(-a / T)\n"
              "T counts slots, or has a unit as in 20ms"}});
  table.add("coherence", "coherence time of a pair", wait,
            {wait_member("coherence", &Block::coherence, &Block::coherence_seconds)},
            {{askers,
              "A pair of age a has its Werner parameter multiplied by exp(-a / T)\n"
              "T counts slots, or has a unit as in 20ms"}});
  table.add("slot_time", "length of a slot", slot, {slot_time_member()},
            {{askers,
              "The length of a slot, for rates per second and times with units\n"
              "auto: the time that light takes over the longest link"}},
            {.recorded = Setting::Recorded::never});
}

std::vector<Setting> network_rows() {
  Table table{.section = "Network (these override the file)"};
  add_users(table);
  add_links_and_nodes(table);
  add_fiber(table);
  table.section = "What a path is worth";
  add_path_value(table);
  table.section = "Time";
  add_time(table);
  table.section = "Options";
  table.add("objective", "objective", one_of(names_of<Objective>()), in(&Question::objective),
            {{"capacity ceilings upgrades plan export experiment",
              "total (default): the largest sum of weight × rate over the demands\n"
              "fair: the largest r such that every demand gets r × its weight"}});
  return table.settings;
}

}  // namespace
}  // namespace entcap::rows

const std::vector<entcap::Setting>& entcap::network_settings() {
  static const std::vector<Setting> part = rows::network_rows();
  return part;
}
