// The linear program of routes under straight lines: each use of a route takes one line, and is
// worth its intercept less its slope × the noise of the pairs.
//
// On a link, the steeper lines get the fresher pairs. So with F the link's uses by one line and all
// steeper ones, the link loses (that slope - the next) × (the noise of its F freshest pairs),
// summed over the lines. Each such term is a row whose cost is convex and piecewise linear in F. A
// simplex method steps across their corners, and only the rows that rest on one are in its basis.
// That basis has a few dozen rows, where a row for each pair would need hundreds.
//
// Nothing in it is trusted: bound() holds for any prices.
#pragma once

#include <span>
#include <vector>

#include "network/aged_pairs.hpp"
#include "support/budget.hpp"

namespace entcap::ageing {

class LineProgram {
 public:
  struct Use {
    int route;
    int line;
    double amount;
  };

  /// Starts again with no route. Both arguments must stay as they are while it is used.
  void reset(const HeldPairs& pairs, std::span<const double> slopes);
  /// `values` has its worth by line, on the freshest pairs. Routes are numbered as they come.
  void add_route(std::span<const int> links, std::span<const double> values);
  int routes() const { return static_cast<int>(route_starts_.size()) - 1; }
  /// Goes on until no step gains more than `tolerance` for a path. Says whether it got there.
  bool solve(double tolerance, Budget& budget);

  std::span<const Use> uses() const { return uses_; }
  /// By line: what a use pays for the link, besides the noise of its freshest pair.
  std::span<const double> prices(int link) const;
  /// What all pairs are worth at those prices. No routing is worth more than this and its paths'
  /// profits.
  double bound() const;

 private:
  /// Where a row's activity meets a corner, as a step grows.
  struct Corner {
    double step;
    int row;
    bool operator<(const Corner& other) const { return step > other.step; }
  };
  /// The constraint that ends a step: a row at its corner, or else a use that falls to 0.
  struct Stop {
    double step = HUGE_VAL;
    int row = -1;
    int use = -1;
  };

  std::span<const int> slots_of(int route) const;
  bool counts_in(const Use& use, int row) const;
  double* direction(std::size_t place) { return directions_.data() + place * stride_; }
  /// What a use pays more beyond the row's upper corner, at the end of `group`.
  double rise_at(int row, int group) const;
  void set_group(int row, int group);
  void compute_prices();
  /// Frees a row or adds a use, and returns its gain, with its place and sense. 0 if none gains.
  double choose_step(double tolerance, std::size_t& place, double& sense);
  void add_use(int route, int line);
  Stop search_step(const double* along, double sense, double gain, Budget& budget);
  void exchange(std::size_t place, const Stop& stop);

  const HeldPairs* pairs_ = nullptr;
  std::span<const double> slopes_;
  int lines_ = 0;
  /// The links that some route uses have slots. Row `slot × lines + line` belongs to both.
  std::vector<int> slot_of_;
  std::vector<int> link_in_;
  /// By group: the pairs of its link up to its end.
  std::vector<double> ends_;
  std::vector<int> route_starts_;
  std::vector<int> route_slots_;
  std::vector<double> values_;

  /// By row. It lies within a group's pairs, from `lower_` to `upper_`, and pays that one's noise.
  std::vector<int> group_;
  std::vector<double> activity_;
  std::vector<double> lower_;
  std::vector<double> upper_;
  std::vector<double> own_price_;
  std::vector<double> prices_;
  std::vector<double> change_;
  std::vector<double> no_prices_;

  /// As many uses as rows that rest on their upper corner. A row's direction raises it by 1 and
  /// keeps the others, and its multiplier is what that gains.
  std::vector<Use> uses_;
  std::vector<int> tight_;
  std::vector<double> multipliers_;
  std::vector<double> directions_;
  std::size_t stride_ = 0;
  std::vector<double> scratch_;
  std::vector<Corner> corners_;
};

}  // namespace entcap::ageing
