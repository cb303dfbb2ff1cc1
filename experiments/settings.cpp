#include "experiments/settings.hpp"

#include <algorithm>

#include "entcap/error.hpp"

namespace entcap::experiments {
namespace {

/// The network has the description's links, less the self-loops.
std::size_t link_index(const Description& description, std::size_t entry) {
  return std::count_if(description.links.begin(), description.links.begin() + entry,
                       [](const LinkEntry& link) { return link.from != link.to; });
}

}  // namespace

Network build_network(const Description& description, const Settings& settings) {
  if (settings.edits.empty()) return build_network(description, settings.read);

  // An edit goes in before the build, as it may supply what the file lacks, and again after it, to
  // outrank the overrides.
  Description edited = description;
  for (const Edit& edit : settings.edits) {
    if (edit.field == Edit::Field::q) edited.nodes[edit.index].q = edit.value;
    if (edit.field == Edit::Field::p) edited.links[edit.index].p = edit.value;
    if (edit.field == Edit::Field::length_km) {
      if (settings.read.p) throw InputError("a link's length_km has no effect, since p is set");
      edited.links[edit.index].length_km = edit.value;
      edited.links[edit.index].p.reset();
      edited.links[edit.index].loss_db.reset();
    }
  }
  Network network = build_network(edited, settings.read);
  for (const Edit& edit : settings.edits) {
    if (edit.field == Edit::Field::q) network.set_q(edit.index, edit.value);
    if (edit.field == Edit::Field::p) network.set_p(link_index(edited, edit.index), edit.value);
    if (edit.field == Edit::Field::channels) {
      network.set_channels(link_index(edited, edit.index), static_cast<int>(edit.value));
    }
  }
  return network;
}

}  // namespace entcap::experiments
