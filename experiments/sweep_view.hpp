// An experiment's results as its figures see them: folded, labelled and grouped.
#pragma once

#include "experiments/averages.hpp"

namespace entcap::experiments {

using Variables = std::vector<std::size_t>;

/// Repeats with the same values of some variables, and those values in words.
struct Group {
  std::string label;
  std::vector<Repeats> members;
};

class SweepView {
 public:
  SweepView(const Plan& experiment, const std::vector<PointResult>& outcomes);

  /// How many different values a variable takes; 1 if it is averaged.
  std::size_t size(std::size_t variable) const { return sizes_[variable]; }
  /// The variables that take several values, the most varied first.
  Variables varying() const;
  /// Whether an axis can show its values as numbers. A seed is only a name.
  bool is_numeric(std::size_t variable) const;
  std::optional<std::size_t> policy() const;

  const Choice& choice(const Repeats& repeats, std::size_t variable) const {
    return plan.choice(plan.points[repeats.front()], variable);
  }
  /// Such as "p = 0.6, local".
  std::string label(const Repeats& repeats, const Variables& variables) const;
  /// In the order in which they first come.
  std::vector<Group> grouped(const std::vector<Repeats>& members, const Variables& variables) const;
  Mean mean(const Repeats& repeats, Plotted what) const {
    return mean_of(plan, results, repeats, what);
  }
  /// With its unit, such as "capacity (ebits per time slot)".
  std::string axis_label(Plotted what, const std::vector<Repeats>& members) const;

  const Plan& plan;
  const std::vector<PointResult>& results;
  const std::vector<Repeats> all;
  /// Ends what a figure computes; may be null.
  const std::atomic<bool>* interrupt = nullptr;

 private:
  std::vector<std::size_t> sizes_;
};

}  // namespace entcap::experiments
