#include <fmt/format.h>
#include <algorithm>

#include "pictures/network_style.hpp"

namespace entcap::pictures {
namespace {

std::string paths_text(int count) {
  return count == 1 ? "path" : fmt::format("{} paths", count);
}

void add_path_entries(const Marks& marks, std::vector<LegendEntry>& entries) {
  const auto& paths = marks.routing.paths;
  for (std::size_t index = 0; index < std::min(paths.size(), own_colours); ++index) {
    const Path& path = paths[index];
    entries.push_back({line_symbol(stripe_style(index)),
                       fmt::format("{} of {} {:.3g}", paths_text(path.count),
                                   path.value() == path.gain ? "gain" : "value", path.value())});
  }
  if (paths.size() > own_colours) {
    entries.push_back({line_symbol(stripe_style(own_colours)), "other paths"});
  }
}

void add_demand_entries(const Network& network, const Marks& marks,
                        std::vector<LegendEntry>& entries) {
  const std::vector<Demand>& demands = network.demands();
  std::vector<int> counts(demands.size());
  std::vector<double> values(demands.size());
  for (const Path& path : marks.routing.paths) {
    counts[path.demand] += path.count;
    values[path.demand] += path.value() * path.count;
  }
  const auto id = [&](std::size_t node) { return shortened(network.nodes()[node].id, 16); };
  for (std::size_t index = 0; index < std::min(demands.size(), stripe_styles); ++index) {
    std::string text =
        fmt::format("[{}] {} – {}", index, id(demands[index].source), id(demands[index].target));
    if (counts[index] > 0) {
      text += fmt::format(": {} worth {:.3g}", paths_text(counts[index]), values[index]);
    } else if (!marks.routing.paths.empty()) {
      text += ": no path";
    }
    entries.push_back({line_symbol(stripe_style(index)), text});
  }
  if (demands.size() > stripe_styles) {
    entries.push_back({"", fmt::format("From [{}] on, the colours repeat.", stripe_styles)});
  }
}

}  // namespace

std::vector<LegendEntry> legend_of(const Network& network, const Marks& marks) {
  std::vector<LegendEntry> entries;
  if (network.has_terminals()) {
    entries.push_back({terminal_symbol({17, 0}, true), "source"});
    entries.push_back({terminal_symbol({17, 0}, false), "target"});
  }
  if (network.demands().size() == 1 || marks.links.values.empty()) {
    network.demands().size() > 1 ? add_demand_entries(network, marks, entries)
                                 : add_path_entries(marks, entries);
  }
  if (std::ranges::count(marks.snapshot, 0) > 0)
    entries.push_back({line_symbol(empty_link_style), "no pair"});
  return entries;
}

}  // namespace entcap::pictures
