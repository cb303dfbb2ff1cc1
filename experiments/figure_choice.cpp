// Which figures an experiment gets, and their files' names.
#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "experiments/figures.hpp"
#include "experiments/sweep_view.hpp"

namespace entcap::experiments {
namespace {

/// With more pairs of users than this, they get a map.
constexpr std::size_t few_pairs = 9;
/// With more, their names would not fit under a chart, which then has their distance.
constexpr std::size_t most_named_pairs = 48;
/// A second variable gets a chart of its own if it has so many values.
constexpr std::size_t least_for_a_curve = 5;

std::string file_word(const std::string& name) {
  std::string word;
  for (const char letter : name.substr(0, 60)) {
    const auto byte = static_cast<unsigned char>(letter);
    if (byte < 0x80 && (std::isalnum(byte) != 0 || letter == '_')) {
      word += static_cast<char>(std::tolower(byte));
    } else if (!word.ends_with('-')) {
      word += '-';
    }
  }
  return word.substr(0, word.find_last_not_of('-') + 1);
}

/// The finest sweep of a number makes the best curve. Policies are better told apart by lines.
std::vector<FigureRequest> usual_figures(const SweepView& view) {
  Variables order = view.varying();
  std::erase(order, view.policy());
  std::stable_partition(order.begin(), order.end(),
                        [&](std::size_t i) { return view.is_numeric(i); });
  FigureRequest first{.x = order.empty() ? 0 : order.front()};

  std::vector<FigureRequest> requests;
  const Variables pairs = variables_of_pairs(view.plan.variables());
  const std::size_t count = pairs.empty() ? 0 : view.size(pairs.front());
  if (count > few_pairs) {
    requests.push_back({.is_map = true});
    first.x = pairs.front();
  }
  if (count > most_named_pairs) {
    first.x.reset();
    if (view.plan.points.front().separation.km) first.x_distance = Plotted::distance_km;
  }
  requests.push_back(first);
  first.y = Plotted::share_of_optimum;
  requests.push_back(first);
  if (count <= few_pairs && order.size() > 1 && view.is_numeric(order[1]) &&
      view.size(order[1]) >= least_for_a_curve)
    requests.push_back({.x = order[1]});
  return requests;
}

}  // namespace

Gallery draw_charts(const Plan& plan, const std::vector<PointResult>& results,
                    const std::atomic<bool>* interrupt) {
  SweepView view(plan, results);
  view.interrupt = interrupt;
  Gallery gallery;
  std::set<std::string> files;
  std::size_t number = 0;
  for (const FigureRequest& request : plan.figures.value_or(usual_figures(view))) {
    Gallery drawn = request.is_map ? draw_maps(view, request) : draw_chart(view, request);
    ++number;
    if (drawn.figures.empty() && plan.figures) {
      gallery.notes.push_back(
          fmt::format("Figure {} is not drawn: no point has both of its values.", number));
    }
    for (Picture& figure : drawn.figures) {
      const std::string stem = file_word(figure.file);
      figure.file = stem + ".svg";
      for (int copy = 2; !files.insert(figure.file).second; ++copy)
        figure.file = fmt::format("{}-{}.svg", stem, copy);
      gallery.figures.push_back(std::move(figure));
    }
    gallery.notes.insert(gallery.notes.end(), drawn.notes.begin(), drawn.notes.end());
  }
  return gallery;
}

}  // namespace entcap::experiments
