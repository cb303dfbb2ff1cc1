#include "solvers/checked/search.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <queue>
#include <tuple>
#include <utility>

#include "solvers/checked/incumbent.hpp"
#include "solvers/checked/simplex.hpp"

namespace entcap {
namespace {

/// Branching on an integer with no bounds need not end. Beyond two branches for each variable, a
/// subproblem may lie this deep.
constexpr std::size_t spare_depth = 2000;
/// How often the search may go on to an integer's next value although the bound has not moved.
constexpr int most_idle_splits = 2000;

/// New bounds for one integer, on top of the earlier branches.
struct Branch {
  std::size_t variable = 0;
  double lower = 0;
  double upper = 0;
  std::shared_ptr<const Branch> earlier;
};

struct Subproblem {
  long double bound = -infinity;
  std::size_t depth = 0;
  std::shared_ptr<const Branch> branch;

  /// The queue gives the lowest bound first, and of equal bounds the deepest.
  bool operator<(const Subproblem& other) const {
    return std::tie(other.bound, depth) < std::tie(bound, other.depth);
  }
};

class Search {
 public:
  Search(const Model& model, const Magnitudes& magnitudes, CbcSearch& limits,
         const std::vector<double>& costs)
      : model_(model),
        magnitudes_(magnitudes),
        limits_(limits),
        costs_(costs),
        inequalities_(inequalities_of(model)),
        simplex_(magnitudes, limits),
        best_(model, magnitudes, inequalities_, costs) {}

  SolveStatus run(std::span<const double> start) {
    if (!start.empty()) best_.offer({start.begin(), start.end()});
    open_.emplace();
    // Only a solution as good as an unsettled subproblem's bound can make up for it.
    while (!open_.empty() && open_.top().bound < best_.cutoff() &&
           open_.top().bound <= unsettled_) {
      std::optional<Subproblem> next = open_.top();
      open_.pop();
      // Going straight down finds solutions early, and suits the simplex method's last basis.
      for (std::size_t steps = 0; next && steps <= costs_.size(); ++steps) {
        if (const std::optional<SolveStatus> limit = reached_limit()) {
          open_.push(*next);
          return *limit;
        }
        next = explore(*next);
      }
      if (next) open_.push(*next);
    }
    if (unsettled_ < best_.cutoff()) {
      if (const std::optional<SolveStatus> stopped = limits_.stopped()) return *stopped;
      magnitudes_.refuse();
    }
    return best_.exists() ? SolveStatus::optimal : SolveStatus::infeasible;
  }

  const Incumbent& best() const { return best_; }
  long double bound() const {
    const bool open = !open_.empty() && open_.top().bound < best_.cutoff();
    return std::min({open ? open_.top().bound : infinity,
                     unsettled_ < best_.cutoff() ? unsettled_ : infinity, best_.least_cost()});
  }

 private:
  std::optional<SolveStatus> reached_limit() {
    if (limits_.must_stop()) return limits_.stopped();
    // The root does not count, as in CBC.
    if (limits_.nodes() > static_cast<std::uint64_t>(limits_.node_limit())) {
      return SolveStatus::node_limit;
    }
    return std::nullopt;
  }

  /// Settles a subproblem, or splits it: queues one half and returns the other.
  std::optional<Subproblem> explore(Subproblem subproblem) {
    if (subproblem.depth > 2 * costs_.size() + spare_depth) magnitudes_.refuse();
    limits_.count_nodes(1);
    Box box = box_of(model_);
    for (const Branch* b = subproblem.branch.get(); b != nullptr; b = b->earlier.get()) {
      box.lower[b->variable] = std::max(box.lower[b->variable], b->lower);
      box.upper[b->variable] = std::min(box.upper[b->variable], b->upper);
    }
    if (!narrow(model_, inequalities_, box)) return std::nullopt;

    LinearProgram program{.costs = costs_, .box = box};
    for (const Inequality& inequality : inequalities_) {
      program.inequalities.push_back(relaxed(model_, magnitudes_, inequality, box));
    }
    long double fixed_cost = 0;
    for (std::size_t j = 0; j < costs_.size(); ++j) {
      if (!box.fixes(j)) continue;
      fixed_cost += static_cast<long double>(std::exchange(program.costs[j], 0)) * box.lower[j];
    }
    const long double inherited = subproblem.bound;
    for (int way = 0; way < Simplex::ways; ++way) {
      const SimplexResult result = simplex_.solve(program, way);
      subproblem.bound = std::max(subproblem.bound, fixed_cost + result.bound);
      if (subproblem.bound < best_.cutoff()) best_.offer(result.point);
      if (subproblem.bound >= best_.cutoff()) return std::nullopt;
      const std::optional<std::size_t> variable = integer_to_split(box, result.point);
      if (!variable) continue;
      const double value = result.point[*variable];
      // Trying an integer's values one by one is the last resort, unless it has only two.
      if (value == std::round(value) && box.upper[*variable] - box.lower[*variable] > 1) {
        if (way + 1 < Simplex::ways) continue;
        if (subproblem.bound <= inherited && ++idle_splits_ > most_idle_splits)
          magnitudes_.refuse();
      }
      return split(subproblem, box, *variable, value);
    }
    // No later solution can settle a subproblem that has no bound at all.
    if (subproblem.bound == -infinity && !limits_.stopped()) magnitudes_.refuse();
    unsettled_ = std::min(unsettled_, subproblem.bound);
    return std::nullopt;
  }

  /// The integer most to blame for the rows that the rounded point breaks. If it breaks none, the
  /// one whose rounding costs most, and then the one with the largest coefficients.
  std::optional<std::size_t> integer_to_split(const Box& box, std::span<const double> point) const {
    const auto integer = [&](std::size_t j) { return model_.variables()[j].integer; };
    const auto off = [&](std::size_t j) { return std::abs(point[j] - std::round(point[j])); };
    std::vector<double> blame(point.size());
    for (const Inequality& inequality : inequalities_) {
      long double excess = -inequality.limit;
      double smallest = infinity;
      double shares = 0;
      const auto share = [&](const Term& term) {
        const std::size_t j = term.variable;
        return integer(j) && !box.fixes(j) ? std::abs(term.coefficient) * (off(j) + 1e-7) : 0;
      };
      for (const Term& term : inequality.terms) {
        const double value = point[term.variable];
        excess += static_cast<long double>(term.coefficient) *
                  (integer(term.variable) ? std::round(value) : value);
        smallest = std::min(smallest, std::abs(term.coefficient));
        shares += share(term);
      }
      if (excess <= 1e-9 * smallest || shares == 0) continue;
      for (const Term& term : inequality.terms) {
        blame[term.variable] += static_cast<double>(excess) / smallest * share(term) / shares;
      }
    }
    const auto rank = [&](std::size_t j) {
      return std::tuple(blame[j], std::abs(costs_[j]) * off(j), box.lower[j] - box.upper[j],
                        std::max(magnitudes_.leverage(j), std::abs(costs_[j])));
    };
    std::optional<std::size_t> chosen;
    for (std::size_t j = 0; j < point.size(); ++j) {
      if (integer(j) && !box.fixes(j) && (!chosen || rank(j) > rank(*chosen))) chosen = j;
    }
    return chosen;
  }

  Subproblem split(const Subproblem& whole, const Box& box, std::size_t variable, double value) {
    const double below = std::min(std::floor(value), box.upper[variable] - 1);
    const auto half = [&](double lower, double upper) {
      return Subproblem{whole.bound, whole.depth + 1,
                        std::make_shared<Branch>(Branch{variable, lower, upper, whole.branch})};
    };
    Subproblem near = half(box.lower[variable], below);
    Subproblem far = half(below + 1, box.upper[variable]);
    if (value > below + 0.5) std::swap(near, far);
    open_.push(std::move(far));
    return near;
  }

  const Model& model_;
  const Magnitudes& magnitudes_;
  CbcSearch& limits_;
  std::vector<double> costs_;
  std::vector<Inequality> inequalities_;
  Simplex simplex_;
  Incumbent best_;
  std::priority_queue<Subproblem> open_;
  /// The lowest bound of a subproblem that could be neither settled nor split.
  long double unsettled_ = infinity;
  int idle_splits_ = 0;
};

/// Whether a solution can move for ever in some direction that lowers its cost.
bool has_endless_descent(const Model& model, const Magnitudes& magnitudes, CbcSearch& limits,
                         const std::vector<double>& costs) {
  LinearProgram directions{.costs = costs};
  for (std::size_t j = 0; j < costs.size(); ++j) {
    const Column& column = model.variables()[j];
    const double unit = magnitudes.unit(j);
    directions.box.lower.push_back(std::isinf(column.lower) ? -unit : 0);
    directions.box.upper.push_back(std::isinf(column.upper) ? unit : 0);
  }
  for (Inequality& inequality : directions.inequalities = inequalities_of(model)) {
    inequality.limit = 0;
    std::erase_if(inequality.terms, [&](Term term) { return directions.box.fixes(term.variable); });
  }
  Inequality descent;
  for (std::size_t j = 0; j < costs.size(); ++j) {
    if (directions.box.fixes(j)) directions.costs[j] = 0;
    descent.terms.push_back({j, costs[j]});
  }
  Simplex simplex(magnitudes, limits);
  for (int way = 0; way < Simplex::ways; ++way) {
    const SimplexResult result = simplex.solve(directions, way);
    if (result.bound >= 0) return false;
    // The sum of the terms along the direction, as a share of their sizes.
    const auto slope = [&](const Inequality& inequality) {
      long double sum = 0;
      long double size = 0;
      for (const auto [variable, coefficient] : inequality.terms) {
        sum += coefficient * result.point[variable];
        size += std::abs(coefficient * result.point[variable]);
      }
      return size > 0 ? sum / size : 0;
    };
    if (slope(descent) < -1e-9 &&
        std::all_of(directions.inequalities.begin(), directions.inequalities.end(),
                    [&](const Inequality& inequality) { return slope(inequality) <= 1e-14; })) {
      return true;
    }
  }
  return false;
}

}  // namespace

Solution solve_checked(const Model& model, const Magnitudes& magnitudes, CbcSearch& limits,
                       std::span<const double> start) {
  const double sign = model.sense() == Sense::minimize ? 1 : -1;
  std::vector<double> costs(model.variables().size());
  for (const Term& term : model.objective().terms()) costs[term.variable] = sign * term.coefficient;
  // With an endless descent, the model is unbounded if it has any solution at all.
  const bool endless = !limits.must_stop() && has_endless_descent(model, magnitudes, limits, costs);
  if (endless) std::fill(costs.begin(), costs.end(), 0);

  Search search(model, magnitudes, limits, costs);
  Solution solution{.status = search.run(start), .lineage = model.lineage()};
  if (endless && solution.status == SolveStatus::optimal) solution.status = SolveStatus::unbounded;
  const bool no_bound = endless && solution.status != SolveStatus::infeasible;
  solution.bound = static_cast<double>(sign * (no_bound ? -infinity : search.bound()) +
                                       model.objective().constant());
  solution.nodes = std::max<std::uint64_t>(limits.nodes(), 1) - 1;
  if (!search.best().exists()) return solution;
  solution.values = search.best().values();
  // Summed with more digits, since a huge cost may cancel against the constant.
  long double objective = model.objective().constant();
  for (const Term& term : model.objective().terms()) {
    objective += static_cast<long double>(term.coefficient) * solution.values[term.variable];
  }
  solution.objective = static_cast<double>(objective);
  solution.bound = sign * std::min(sign * solution.bound, sign * *solution.objective);
  return solution;
}

}  // namespace entcap
