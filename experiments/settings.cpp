#include "experiments/settings.hpp"

#include <algorithm>

#include "entcap/error.hpp"
#include "network/generators.hpp"

namespace entcap::experiments {
namespace {

template <class Entry>
void apply_edit(const Edit& edit, Entry& entry) {
  edit.key->set(entry, edit.value);
  if (edit.key->traits.is_noise) entry.unusable.reset();
}

/// The network again, with the edits over whatever the overrides have set.
Network with_edits_on_top(const Network& built, const Description& description,
                          const Settings& settings) {
  std::vector<Node> nodes = built.nodes();
  for (const Edit& edit : settings.edits) {
    if (edit.key->is_in<Node>()) edit.key->set(nodes[edit.index], edit.value);
  }
  const Fiber fiber = fiber_of(description, settings.read);
  std::vector<Link> links;
  for (const LinkEntry& entry : as_built(description, settings.read).links) {
    if (entry.from == entry.to) continue;
    Link link = unheralded(built.links()[links.size()]);
    for (const Edit& edit : settings.edits) {
      if (edit.index == entry.origin) edit.key->set(link, edit.value);
    }
    fiber.herald(link);
    links.push_back(link);
  }
  Network network;
  network.set_name(built.name());
  for (Node& node : nodes) network.add_node(std::move(node));
  for (const Link& link : links) network.add_link(link);
  for (const Demand& demand : built.demands()) network.add_demand(demand);
  return network;
}

Network edited_network(const Description& description, const Settings& settings) {
  ReadOptions read = settings.read;
  const PathValue& value = settings.asked.value;
  read.needs_fidelities = value.measure != Measure::pairs || value.min_fidelity > 0.25;
  if (settings.edits.empty()) return build_network(description, read);

  // An edit goes in before the build, as it may supply what the file lacks, and again after it, to
  // outrank the overrides.
  Description edited = description;
  for (const Edit& edit : settings.edits) {
    if (edit.key->is_in<NodeEntry>()) apply_edit(edit, edited.nodes[edit.index]);
    if (edit.key->is_in<LinkEntry>()) apply_edit(edit, edited.links[edit.index]);
    if (edit.key->name != "length_km") continue;
    if (read.p) throw InputError("a link's length_km has no effect, since p is set");
    edited.links[edit.index].has_default_length = false;
    edited.links[edit.index].p.reset();
    edited.links[edit.index].loss_db.reset();
  }
  return with_edits_on_top(build_network(edited, read), edited, settings);
}

}  // namespace

void Settings::give_users_by(Users way) {
  if (way != Users::pair) read.source = read.target = std::nullopt;
  if (way != Users::list) read.demands.clear();
  if (way != Users::table) read.demands_table.reset();
  if (way != Users::random) read.random_demands.reset();
}

Question build_question(const Description& description, const Settings& settings) {
  if (!settings.generator.empty() && !settings.edits.empty()) {
    throw InputError(
        "`link` and `node` name a part of one network, so they cannot stand beside a setting of "
        "its generator");
  }
  const bool by_distance = std::ranges::count(settings.generator, "distance", &Value::key) > 0;
  const ReadOptions& read = settings.read;
  if (by_distance && (read.source || read.target || !read.demands.empty() || read.demands_table ||
                      read.random_demands))
    throw InputError("grid.distance places the end users, so they cannot also be named");
  Question question = settings.asked;
  question.network = settings.generator.empty()
                         ? edited_network(description, settings)
                         : edited_network(regenerated(description, settings.generator), settings);
  question.block = resolve_times(question.block, question.network, read.warn);
  question.validate();
  return question;
}

bool gives_fidelity(const Description& description, const Settings& settings) {
  return gives_fidelity(description, settings.read) ||
         std::ranges::count(settings.generator, "fidelity", &Value::key) > 0 ||
         std::ranges::count(settings.edits, &setting_named("fidelity"), &Edit::key) > 0;
}

}  // namespace entcap::experiments
