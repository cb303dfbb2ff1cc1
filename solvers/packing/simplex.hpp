// The linear program of a packing: maximise the columns' summed value, where each column takes one
// unit of each of its rows, and each row has a limit.
//
// Only a few rows are tight at an optimum, so the basis is kept as the dense inverse of those rows
// and as many columns. New limits leave it dual feasible, and new columns primal feasible, so both
// cost few pivots: the dual simplex takes the steepest edge, and the primal one Devex's estimate
// of it. It checks itself at each pivot and at each optimum. After any trouble, and
// beyond a size, Clp takes over until the next reset().
//
// Nothing that it returns is trusted: callers prove their bounds from the prices.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "solvers/packing/sparse_simplex.hpp"
#include "support/budget.hpp"

namespace entcap::packing {

class Simplex {
 public:
  struct Column {
    int begin = 0;
    int size = 0;
    double value = 0;
    /// The caller's.
    int demand = 0;
    /// Its place in the basis, or -1.
    int place = -1;
    /// A row that holds this column alone, or -1.
    int own_row = -1;
    std::uint64_t last_used = 0;
  };

  /// A dense pivot costs the square of this, and from about here that outweighs Clp's overhead.
  static constexpr std::size_t usual_dense_size = 600;

  explicit Simplex(std::size_t largest_dense = usual_dense_size) : largest_dense_(largest_dense) {}

  /// Starts again with no columns. A reduced value below `tolerance` counts as 0.
  void reset(int rows, double tolerance);
  /// Takes the prices as they stand, so it may be followed by reoptimise().
  int add_column(std::span<const int> rows, double value, int demand);
  /// The column's own row, which is made with this limit if it has none.
  int own_row(int column, double limit);
  /// Keeps the `count` columns that were last in the basis. The columns get new numbers.
  void keep_recent(std::size_t count);
  /// Gives the columns new values, and finds their optimum under the limits as they stand.
  void revalue(std::span<const double> values, double tolerance, Budget& budget);
  /// restore() brings back the limits and the basis of the last save(), unless Clp has taken over.
  /// Between them, no row may be added and no column dropped.
  void save();
  void restore();

  void set_limit(int row, double limit) { limits_[row] = limit + perturbation(row); }
  /// After new limits. Says whether it reached the optimum.
  bool solve(Budget& budget);
  /// After new columns only. It may leave profits up to `leeway`.
  bool reoptimise(Budget& budget, double leeway = 0);

  int rows() const { return static_cast<int>(limits_.size()); }
  std::span<const double> limits() const { return limits_; }
  double tolerance() const { return tolerance_; }
  bool is_sparse() const { return sparse_ != nullptr; }
  const std::vector<Column>& columns() const { return columns_; }
  /// Without its own row.
  std::span<const int> rows_of(int column) const {
    return {entries_.data() + columns_[column].begin,
            static_cast<std::size_t>(columns_[column].size)};
  }
  /// The columns in the basis, and how much of each is used. An amount within `whole` of a whole
  /// number stands for it.
  std::span<const int> basis() const { return basis_; }
  std::span<const double> amounts() const { return amounts_; }
  static constexpr double whole = 1e-3;
  /// The rows that may have a price, and every row's price.
  std::span<const int> tight_rows() const { return tight_; }
  std::span<const double> prices() const { return prices_; }

 private:
  /// A column, or with `is_row` the slack of a row.
  struct Variable {
    int index = -1;
    bool is_row = false;
  };

  /// Slightly different limits keep the primal simplex from cycling.
  static double perturbation(int row) { return 1e-7 + 1e-10 * (row * 389 % 997); }
  template <class Visit>
  void for_each_row(int column, const Visit& visit) const;
  double* inverse_row(std::size_t place) { return inverse_.data() + place * stride_; }

  enum class Outcome { optimal, stopped, trouble };

  /// These two return the largest error that they found in the inverse.
  double compute_amounts();
  double compute_prices();
  Outcome iterate(double leeway, Budget& budget);
  bool solve_sparse(bool limits_changed, Budget& budget);
  Variable most_infeasible(Budget& budget);
  Variable most_profitable(double leeway) const;
  void update_edges(Variable leaving);
  /// After compute_pivot_column().
  double pivot_for(Variable leaving) const {
    return leaving.is_row ? column_by_row_[leaving.index]
                          : column_by_place_[columns_[leaving.index].place];
  }
  Variable dual_ratio_test() const;
  Variable primal_ratio_test() const;
  void compute_inverse_row(Variable basic);
  void compute_pivot_row(Variable leaving);
  void compute_pivot_column(Variable entering);
  bool pivot(Variable entering, Variable leaving);
  void update_inverse(Variable entering, Variable leaving, double pivot, double step);
  void make_room();

  std::size_t largest_dense_;
  std::unique_ptr<SparseSimplex> sparse_;
  double tolerance_ = 0;
  /// The pivots since the amounts and the prices were computed from the inverse.
  int pivots_ = 0;
  std::uint64_t solves_ = 0;
  std::vector<Column> columns_;
  std::vector<int> entries_;
  /// By column: its rows' prices less its value.
  std::vector<double> reduced_;
  /// By column, and by row: about the squared length of the edge along which it would enter.
  std::vector<double> column_edges_;
  std::vector<double> row_edges_;
  /// By row.
  std::vector<std::vector<int>> columns_in_;
  std::vector<double> limits_;
  std::vector<double> slacks_;
  std::vector<double> prices_;
  std::vector<int> place_of_row_;

  /// By place in the basis. `inverse_` has a row for each basic column, and a column for each tight
  /// row.
  std::vector<int> basis_;
  std::vector<int> tight_;
  std::vector<double> amounts_;
  std::vector<double> inverse_;
  std::size_t stride_ = 0;

  struct {
    std::vector<int> basis, tight;
    std::vector<double> limits, prices, inverse;
  } saved_;

  /// How the leaving variable falls as a tight row's slack rises (by place), or a column's amount.
  std::vector<double> row_by_place_;
  std::vector<double> row_by_column_;
  /// How the amounts (by place) and the slacks (by row) fall as the entering variable rises.
  std::vector<double> column_by_place_;
  std::vector<double> column_by_row_;
};

}  // namespace entcap::packing
