#include "experiments/settings.hpp"

#include <algorithm>

#include "entcap/error.hpp"
#include "network/generators.hpp"

namespace entcap::experiments {
namespace {

/// The network has the description's links, less the self-loops.
std::size_t link_index(const Description& description, std::size_t entry) {
  return std::count_if(description.links.begin(), description.links.begin() + entry,
                       [](const LinkEntry& link) { return link.from != link.to; });
}

Network edited_network(const Description& description, const Settings& settings) {
  ReadOptions read = settings.read;
  read.needs_fidelities =
      settings.value.measure != Measure::pairs || settings.value.min_fidelity > 0.25;
  if (settings.edits.empty()) return build_network(description, read);

  // An edit goes in before the build, as it may supply what the file lacks, and again after it, to
  // outrank the overrides.
  Description edited = description;
  for (const Edit& edit : settings.edits) {
    if (edit.field == Edit::Field::q) edited.nodes[edit.index].q = edit.value;
    if (edit.field == Edit::Field::p) edited.links[edit.index].p = edit.value;
    if (edit.field == Edit::Field::fidelity) {
      edited.links[edit.index].fidelity = edit.value;
      edited.links[edit.index].unusable.reset();
    }
    if (edit.field == Edit::Field::swap_quality) {
      edited.nodes[edit.index].swap_quality = edit.value;
      edited.nodes[edit.index].unusable.reset();
    }
    if (edit.field == Edit::Field::length_km) {
      if (settings.read.p) throw InputError("a link's length_km has no effect, since p is set");
      edited.links[edit.index].length_km = edit.value;
      edited.links[edit.index].p.reset();
      edited.links[edit.index].loss_db.reset();
    }
  }
  Network network = build_network(edited, read);
  for (const Edit& edit : settings.edits) {
    if (edit.field == Edit::Field::q) network.set_q(edit.index, edit.value);
    if (edit.field == Edit::Field::p) network.set_p(link_index(edited, edit.index), edit.value);
    if (edit.field == Edit::Field::swap_quality) network.set_swap_quality(edit.index, edit.value);
    if (edit.field == Edit::Field::fidelity) {
      network.set_fidelity(link_index(edited, edit.index), edit.value);
    }
    if (edit.field == Edit::Field::channels) {
      network.set_channels(link_index(edited, edit.index), static_cast<int>(edit.value));
    }
  }
  return network;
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
  Question question{settings.generator.empty()
                        ? edited_network(description, settings)
                        : edited_network(regenerated(description, settings.generator), settings),
                    settings.value, settings.block, settings.objective};
  question.validate();
  return question;
}

bool gives_fidelity(const Description& description, const Settings& settings) {
  return settings.read.fidelity || description.default_fidelity ||
         std::ranges::count(settings.generator, "fidelity", &Value::key) > 0 ||
         std::ranges::any_of(description.links,
                             [](const LinkEntry& link) { return link.fidelity.has_value(); }) ||
         std::ranges::any_of(settings.edits,
                             [](const Edit& edit) { return edit.field == Edit::Field::fidelity; });
}

}  // namespace entcap::experiments
