#include "experiments/sweep_view.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "output/fields.hpp"

namespace entcap::experiments {

SweepView::SweepView(const Plan& experiment, const std::vector<PointResult>& outcomes)
    : plan(experiment), results(outcomes), all(fold_repeats(experiment)) {
  for (std::size_t variable = 0; variable < plan.variables().size(); ++variable) {
    std::set<std::string> labels;
    for (const Subject& subject : plan.subjects) {
      for (const Choice& value : subject.variables[variable].choices) labels.insert(value.label());
    }
    sizes_.push_back(std::ranges::count(plan.averaged, variable) > 0 ? 1 : labels.size());
  }
}

Variables SweepView::varying() const {
  Variables found;
  for (std::size_t variable = 0; variable < sizes_.size(); ++variable) {
    if (sizes_[variable] > 1) found.push_back(variable);
  }
  std::ranges::stable_sort(found, std::greater(), [this](std::size_t i) { return sizes_[i]; });
  return found;
}

bool SweepView::is_numeric(std::size_t variable) const {
  const Variable& own = plan.variables()[variable];
  return own.choices.front().number() && !own.name.ends_with("seed");
}

std::optional<std::size_t> SweepView::policy() const {
  for (const std::size_t variable : varying()) {
    if (plan.variables()[variable].name == "policy") return variable;
  }
  return std::nullopt;
}

std::string SweepView::label(const Repeats& repeats, const Variables& variables) const {
  std::string words;
  for (const std::size_t variable : variables) {
    if (!words.empty()) words += ", ";
    const Choice& value = choice(repeats, variable);
    if (value.number()) words += plan.variables()[variable].name + " = ";
    words += value.label();
  }
  return words;
}

std::vector<Group> SweepView::grouped(const std::vector<Repeats>& members,
                                      const Variables& variables) const {
  std::vector<Group> groups;
  std::map<std::string, std::size_t> places;
  for (const Repeats& repeats : members) {
    const auto [place, is_new] = places.emplace(label(repeats, variables), groups.size());
    if (is_new) groups.push_back({place->first});
    groups[place->second].members.push_back(repeats);
  }
  return groups;
}

std::string SweepView::axis_label(Plotted what, const std::vector<Repeats>& members) const {
  const std::string mean_of = plan.averaged.empty() ? "" : "mean ";
  if (what == Plotted::share_of_optimum) return mean_of + "share of the optimum (%)";
  if (what == Plotted::seconds) return mean_of + "computing time (s)";
  if (what == Plotted::hops) return "distance between the users (hops)";
  if (what == Plotted::distance_km) return "fibre between the users (km)";
  std::set<std::string_view> units;
  for (const Repeats& repeats : members)
    units.insert(unit_of(plan.settings(plan.points[repeats.front()]).asked.value.measure));
  const char* name = what == Plotted::lower                    ? "lower bound"
                     : what == Plotted::upper                  ? "upper bound"
                     : what == Plotted::full_snapshot_capacity ? "every channel up"
                                                               : "capacity";
  return fmt::format("{}{} ({} per {})", mean_of, name,
                     units.size() == 1 ? *units.begin() : "each measure's unit",
                     what == Plotted::per_second ? "second" : "time slot");
}

}  // namespace entcap::experiments
