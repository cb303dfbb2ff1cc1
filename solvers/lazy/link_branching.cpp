#include "solvers/lazy/link_branching.hpp"

#include <algorithm>
#include <climits>
#include <cmath>
#include <numeric>
#include <queue>
#include <tuple>
#include <utility>

namespace entcap {
namespace {

/// For each demand, in a round of pricing.
constexpr int new_columns = 4;

}  // namespace

double LinkBranching::search(const PathGraph& graph, std::span<const int> pairs,
                             const packing::Goal& goal, Budget& budget, PathSet& best) {
  graph_ = &graph;
  pairs_ = pairs;
  best.clear();
  pricing_.assign(graph);
  pricing_.aim(pairs, budget);
  double scale = 0;
  // The tolerances follow the best path, which may be worth far less than aim() hopes.
  for (std::size_t k = 0; k < graph.demands.size(); ++k)
    scale =
        pricing_.find(k, pairs, {}, scale, budget, [](const Pricing::Found&) { return HUGE_VAL; });
  if (scale == 0) return 0;
  tolerance_ = 3 * packing::simplex_tolerance * scale;
  known_.clear();
  branches_.assign(1, {});

  std::priority_queue<std::pair<double, int>> waiting;
  waiting.emplace(HUGE_VAL, 0);
  double closed = 0;
  while (!waiting.empty() && waiting.top().first > goal.cutoff(best.value()) &&
         !goal.passed_by(best.value()) && !budget.exhausted()) {
    auto [bound, branch] = waiting.top();
    waiting.pop();
    enter(branch, budget);
    const auto old = std::ssize(lp_.columns());
    bound = relax(bound, goal.cutoff(best.value()), budget);
    for (const int column : lp_.basis()) {
      const packing::Simplex::Column& path = lp_.columns()[column];
      if (column >= old) known_.add_valued(lp_.rows_of(column), 1, path.value, path.demand);
    }
    if (bound > goal.cutoff(best.value())) round(budget, best);
    Branch child = bound > goal.cutoff(best.value()) ? most_contested(false) : Branch{};
    if (child.link < 0) {
      closed = std::max(closed, bound);
      continue;
    }
    child.parent = branch;
    for (const bool owns : {false, true}) {
      child.owns = owns;
      waiting.emplace(bound, static_cast<int>(branches_.size()));
      branches_.push_back(child);
    }
  }
  return std::max({closed, best.value(), waiting.empty() ? 0 : waiting.top().first});
}

void LinkBranching::enter(int branch, Budget& budget) {
  const auto for_each_rule = [&](const auto& visit) {
    for (int at = branch; at > 0; at = branches_[at].parent) visit(branches_[at]);
  };
  std::vector<char> split(graph_->demands.size());
  for_each_rule([&](const Branch& rule) {
    if (rule.paths.first_link >= 0) split[rule.paths.demand] = 1;
  });
  classes_.clear();
  for (int k = 0; k < std::ssize(split); ++k) {
    if (pricing_.best_value(k) == 0) continue;
    if (split[k] == 0) {
      classes_.push_back({k});
      continue;
    }
    for (const Arc& arc : graph_->arcs.out(graph_->demands[k].source))
      classes_.push_back({k, arc.link()});
  }
  open_.resize(std::max(open_.size(), classes_.size()));
  for (std::size_t i = 0; i < classes_.size(); ++i) {
    const PathClass& paths = classes_[i];
    open_[i].assign(pairs_.begin(), pairs_.end());
    for (const Arc& arc : graph_->arcs.out(graph_->demands[paths.demand].source)) {
      if (!paths.holds({paths.demand, arc.link()})) open_[i][arc.link()] = 0;
    }
    for_each_rule([&](const Branch& rule) {
      if (rule.paths.holds(paths) != rule.owns) open_[i][rule.link] = 0;
    });
  }
  budget.spend(known_.all_links().size() / 2 + classes_.size() * pairs_.size() / 8);
  // A new start is quicker than driving the closed paths out of the last basis.
  lp_.reset(static_cast<int>(pairs_.size()), tolerance_ / 3);
  for (int link = 0; link < lp_.rows(); ++link) lp_.set_limit(link, pairs_[link]);
  for (const PathSet::Entry& path : known_.entries()) {
    const std::span<const int> links = known_.links(path);
    const auto holds = [&](const PathClass& paths) {
      return paths.holds({path.demand, links.front()});
    };
    const std::vector<int>& open = open_[std::ranges::find_if(classes_, holds) - classes_.begin()];
    if (std::ranges::all_of(links, [&](int link) { return open[link] > 0; }))
      lp_.add_column(links, path.value, path.demand);
  }
}

LinkBranching::PathClass LinkBranching::class_of(int column) const {
  return {lp_.columns()[column].demand, lp_.rows_of(column).front()};
}

/// Any prices bound a branch by what its pairs cost, and what its paths may gain above that.
double LinkBranching::relax(double bound, double enough, Budget& budget) {
  // A path that the simplex already has can come again only through rounding.
  int idle_rounds = 0;
  for (bool solved = lp_.solve(budget);;) {
    prices_.assign(pairs_.size(), 0);
    for (const int row : lp_.tight_rows()) {
      if (row < std::ssize(pairs_)) prices_[row] = std::max(0.0, lp_.prices()[row]);
    }
    double total = std::inner_product(prices_.begin(), prices_.end(), pairs_.begin(), 0.0);
    double most = 0;
    const std::size_t columns = lp_.columns().size();
    for (std::size_t i = 0; i < classes_.size(); ++i) {
      const int k = classes_[i].demand;
      int wanted = new_columns;
      const double profit =
          pricing_.find(k, open_[i], prices_, tolerance_, budget, [&](const Pricing::Found& path) {
            lp_.add_column(path.links, path.value, k);
            return --wanted > 0 ? tolerance_ : HUGE_VAL;
          });
      const auto pairs_at = [&](int node) {
        double sum = 0;
        for (const Arc& arc : graph_->arcs.out(node)) sum += open_[i][arc.link()];
        return sum;
      };
      total += profit *
               std::min(pairs_at(graph_->demands[k].source), pairs_at(graph_->demands[k].target));
      most = std::max(most, profit);
    }
    bound = std::min(bound, total);
    idle_rounds += most < 1000 * tolerance_ ? 1 : 0;
    if (!solved || idle_rounds > 3 || lp_.columns().size() == columns) return bound;
    if (bound <= enough) return bound;
    solved = lp_.reoptimise(budget);
    // A branch that must be split anyway needs no closer bound.
    double reached = 0;
    for (std::size_t place = 0; place < lp_.basis().size(); ++place)
      reached += lp_.amounts()[place] * lp_.columns()[lp_.basis()[place]].value;
    if (enough > 0 && bound - reached < reached - enough && most_contested(false).link >= 0)
      return bound;
  }
}

/// Takes the columns that fit, the fullest first, and then the best paths that are left.
void LinkBranching::round(Budget& budget, PathSet& best) {
  trial_.clear();
  left_.assign(pairs_.begin(), pairs_.end());
  const auto take = [&](std::span<const int> links, int count, double value, int demand) {
    for (const int link : links) count = std::min(count, left_[link]);
    if (count <= 0) return;
    for (const int link : links) left_[link] -= count;
    trial_.add_valued(links, count, value, demand);
  };
  std::vector<int> places(lp_.basis().size());
  std::iota(places.begin(), places.end(), 0);
  std::ranges::stable_sort(places, std::greater(), [&](int place) { return lp_.amounts()[place]; });
  for (const int place : places) {
    const int column = lp_.basis()[place];
    const double amount = std::clamp<double>(lp_.amounts()[place], 0, max_channels);
    take(lp_.rows_of(column), static_cast<int>(std::ceil(amount - packing::Simplex::whole)),
         lp_.columns()[column].value, lp_.columns()[column].demand);
  }
  for (int k = 0; k < std::ssize(graph_->demands); ++k) {
    for (std::size_t paths = SIZE_MAX; std::exchange(paths, trial_.entries().size()) != paths;) {
      pricing_.find(k, left_, {}, 0, budget, [&](const Pricing::Found& path) {
        take(path.links, INT_MAX, path.value, k);
        return HUGE_VAL;
      });
    }
  }
  if (trial_.value() > best.value()) best = trial_;
}

/// The link whose price, times the value that others than its main user have at stake, is highest.
LinkBranching::Branch LinkBranching::most_contested(bool within_demands) {
  std::vector<std::tuple<int, PathClass, double>> stakes;
  for (std::size_t place = 0; place < lp_.basis().size(); ++place) {
    if (lp_.amounts()[place] < packing::Simplex::whole) continue;
    const int column = lp_.basis()[place];
    const PathClass paths = within_demands ? class_of(column) : PathClass{class_of(column).demand};
    for (const int link : lp_.rows_of(column)) {
      if (pairs_[link] == 1)
        stakes.emplace_back(link, paths, lp_.amounts()[place] * lp_.columns()[column].value);
    }
  }
  std::ranges::sort(stakes);
  Branch chosen;
  double most = 0;
  for (auto next = stakes.begin(); next != stakes.end();) {
    Branch branch{.link = get<0>(*next)};
    double top = 0;
    double others = 0;
    while (next != stakes.end() && get<0>(*next) == branch.link) {
      const PathClass paths = get<1>(*next);
      double stake = 0;
      for (; next != stakes.end() && get<0>(*next) == branch.link && get<1>(*next) == paths; ++next)
        stake += get<2>(*next);
      others += std::min(top, stake);
      if (stake > top) branch.paths = paths;
      top = std::max(top, stake);
    }
    const double score = others * (1 + prices_[branch.link] / tolerance_);
    if (score > most) chosen = branch;
    most = std::max(most, score);
  }
  return chosen.link >= 0 || within_demands ? chosen : most_contested(true);
}

}  // namespace entcap
