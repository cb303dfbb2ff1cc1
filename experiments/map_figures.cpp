// A value for each pair of users, as a heat map.
#include <fmt/format.h>

#include <algorithm>

#include "entcap/chart.hpp"
#include "experiments/figures.hpp"
#include "experiments/sweep_view.hpp"

namespace entcap::experiments {
namespace {

using namespace pictures;

constexpr std::size_t most_maps = 6;

/// Has no names if no pair has a value.
HeatMap map_of(const SweepView& view, const Group& group, const Variables& users, Plotted what) {
  HeatMap map;
  std::map<std::string, std::size_t> places;
  std::vector<std::tuple<std::size_t, std::size_t, double>> cells;
  for (const Repeats& repeats : group.members) {
    const auto place_of = [&](const Cell& user) {
      const auto [place, is_new] = places.emplace(std::get<std::string>(user), places.size());
      if (is_new) map.names.push_back(place->first);
      return place->second;
    };
    const std::size_t source = place_of(view.choice(repeats, users.front()).cells.front());
    const std::size_t target = place_of(view.choice(repeats, users.back()).cells.back());
    if (const std::optional<double> value = view.mean(repeats, what).value)
      cells.emplace_back(source, target, *value * (what == Plotted::share_of_optimum ? 100 : 1));
  }
  if (cells.empty()) return {};
  map.values.assign(places.size(), std::vector<std::optional<double>>(places.size()));
  for (const auto& [source, target, value] : cells) {
    map.values[source][target] = value;
    // The local policy can tell a pair's two directions apart.
    if (!map.values[target][source]) map.values[target][source] = value;
  }
  return map;
}

}  // namespace

Gallery draw_maps(const SweepView& view, const FigureRequest& request) {
  const Variables users = variables_of_pairs(view.plan.variables());
  Variables others = view.varying();
  for (const std::size_t variable : users) std::erase(others, variable);
  const std::vector<Group> groups = view.grouped(view.all, others);
  Gallery gallery;
  std::vector<HeatMap> maps;
  for (const Group& group : groups) {
    if (gallery.figures.size() == most_maps) {
      gallery.notes.push_back(fmt::format("Of {} maps, {} are drawn.", groups.size(), most_maps));
      break;
    }
    HeatMap map = map_of(view, group, users, request.y);
    if (map.names.empty()) continue;
    map.title =
        request.title + (request.title.empty() || group.label.empty() ? "" : ": ") + group.label;
    map.scale = {view.axis_label(request.y, group.members), !request.log_y   ? Scale::automatic
                                                            : *request.log_y ? Scale::log
                                                                             : Scale::linear};
    gallery.figures.push_back(
        {name_of(request.y) + "-map",
         fmt::format("Each pair of users{}. Nodes with high values between them stand together.",
                     group.label.empty() ? "" : ", for " + group.label)});
    maps.push_back(std::move(map));
  }
  const std::vector<std::string> pictures = heat_map_svgs(maps);
  for (std::size_t i = 0; i < maps.size(); ++i) gallery.figures[i].svg = pictures[i];
  return gallery;
}

}  // namespace entcap::experiments
