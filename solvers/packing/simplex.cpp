#include "solvers/packing/simplex.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>
#include <tuple>
#include <utility>

namespace entcap::packing {
namespace {

/// An entry of the inverse that is smaller than this is taken for rounding.
constexpr double negligible = 1e-11;
/// Well below the perturbation of the limits, and above the rounding of large ones.
constexpr double infeasible = 1e-9;
/// The entries are ratios of determinants of zeros and ones, and a smaller one spoils the inverse.
constexpr double least_pivot = 1e-6;
/// A larger relative error in the inverse counts as trouble.
constexpr double most_drift = 1e-7;
/// Updates lose about a bit each, and this many stay within the tolerances.
constexpr int pivots_between_checks = 30;
constexpr double no_ratio = std::numeric_limits<double>::infinity();

// Wider registers change no digit here: each entry is computed alone, and nothing is fused.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && \
    !defined(__SANITIZE_THREAD__)
#define ENTCAP_WIDE __attribute__((target_clones("avx2", "default")))
#else
#define ENTCAP_WIDE
#endif

ENTCAP_WIDE void subtract_multiple(std::span<double> row, double factor,
                                   const double* __restrict other) {
  for (std::size_t j = 0; j < row.size(); ++j) {
    const double entry = row[j] - factor * other[j];
    row[j] = std::abs(entry) < negligible ? 0 : entry;
  }
}

/// In a fixed number of sums, which registers of any width can keep.
ENTCAP_WIDE double squared_length(std::span<const double> row) {
  std::array<double, 8> sums{};
  std::size_t j = 0;
  for (; j + sums.size() <= row.size(); j += sums.size()) {
    for (std::size_t k = 0; k < sums.size(); ++k) sums[k] += row[j + k] * row[j + k];
  }
  double sum = 0;
  for (; j < row.size(); ++j) sum += row[j] * row[j];
  return std::accumulate(sums.begin(), sums.end(), sum);
}

ENTCAP_WIDE void raise_edges(std::span<double> edges, double factor,
                             const double* __restrict slopes) {
  for (std::size_t j = 0; j < edges.size(); ++j)
    edges[j] = std::max(edges[j], factor * slopes[j] * slopes[j]);
}

}  // namespace

template <class Visit>
void Simplex::for_each_row(int column, const Visit& visit) const {
  for (const int row : rows_of(column)) visit(row);
  if (columns_[column].own_row >= 0) visit(columns_[column].own_row);
}

void Simplex::reset(int rows, double tolerance) {
  tolerance_ = tolerance;
  solves_ = 0;
  pivots_ = 0;
  sparse_.reset();
  for (int column = 0; column < static_cast<int>(columns_.size()); ++column) {
    for_each_row(column, [&](int row) { columns_in_[row].clear(); });
  }
  if (static_cast<int>(columns_in_.size()) < rows) columns_in_.resize(rows);
  columns_.clear();
  entries_.clear();
  reduced_.clear();
  basis_.clear();
  tight_.clear();
  amounts_.clear();
  limits_.assign(rows, 0);
  slacks_.assign(rows, 0);
  prices_.assign(rows, 0);
  place_of_row_.assign(rows, -1);
}

int Simplex::add_column(std::span<const int> rows, double value, int demand) {
  const auto column = static_cast<int>(columns_.size());
  columns_.push_back({.begin = static_cast<int>(entries_.size()),
                      .size = static_cast<int>(rows.size()),
                      .value = value,
                      .demand = demand,
                      .last_used = solves_});
  entries_.insert(entries_.end(), rows.begin(), rows.end());
  double price = 0;
  for (const int row : rows) {
    columns_in_[row].push_back(column);
    price += prices_[row];
  }
  reduced_.push_back(price - value);
  return column;
}

int Simplex::own_row(int column, double limit) {
  int& row = columns_[column].own_row;
  if (row >= 0) return row;
  row = rows();
  if (static_cast<int>(columns_in_.size()) == row) columns_in_.emplace_back();
  columns_in_[row].push_back(column);
  limits_.push_back(limit + perturbation(row));
  slacks_.push_back(0);
  prices_.push_back(0);
  place_of_row_.push_back(-1);
  return row;
}

void Simplex::keep_recent(std::size_t count) {
  std::vector<int> order(columns_.size());
  for (std::size_t i = 0; i < order.size(); ++i) order[i] = static_cast<int>(i);
  for (const int column : basis_) columns_[column].last_used = solves_ + 1;
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return columns_[a].last_used > columns_[b].last_used; });
  order.resize(std::min(order.size(), std::max(count, basis_.size())));
  for (const int row : entries_) columns_in_[row].clear();
  const std::vector<Column> old_columns = std::exchange(columns_, {});
  const std::vector<int> old_entries = std::exchange(entries_, {});
  reduced_.clear();
  for (const int kept : order) {
    const Column& old = old_columns[kept];
    const int column =
        add_column(std::span(old_entries).subspan(old.begin, old.size), old.value, old.demand);
    columns_[column].last_used = old.last_used;
    columns_[column].place = old.place;
    if (old.place >= 0) basis_[old.place] = column;
  }
  if (sparse_) sparse_ = std::make_unique<SparseSimplex>();
}

void Simplex::revalue(std::span<const double> values, double tolerance, Budget& budget) {
  tolerance_ = tolerance;
  for (std::size_t column = 0; column < columns_.size(); ++column)
    columns_[column].value = values[column];
  if (sparse_) {
    sparse_ = std::make_unique<SparseSimplex>();
  } else {
    // The first pass moves the prices, and the second takes out its rounding.
    compute_prices();
    compute_prices();
  }
  budget.spend(entries_.size() / 2 + basis_.size() * basis_.size() / 20);
  reoptimise(budget);
}

void Simplex::save() {
  if (sparse_) return;
  std::tie(saved_.basis, saved_.tight, saved_.limits, saved_.prices) =
      std::tie(basis_, tight_, limits_, prices_);
  saved_.inverse.clear();
  for (std::size_t place = 0; place < basis_.size(); ++place)
    saved_.inverse.insert(saved_.inverse.end(), inverse_row(place),
                          inverse_row(place) + basis_.size());
}

void Simplex::restore() {
  if (sparse_) return;
  for (const int column : basis_) {
    columns_[column].place = -1;
    columns_[column].last_used = solves_;
  }
  for (const int row : tight_) place_of_row_[row] = -1;
  std::tie(basis_, tight_, limits_, prices_) =
      std::tie(saved_.basis, saved_.tight, saved_.limits, saved_.prices);
  const auto size = static_cast<int>(basis_.size());
  for (int place = 0; place < size; ++place) {
    columns_[basis_[place]].place = place_of_row_[tight_[place]] = place;
    std::copy_n(saved_.inverse.begin() + std::ptrdiff_t{place} * size, size, inverse_row(place));
  }
  amounts_.resize(size);
  compute_amounts();
  compute_prices();
}

double Simplex::compute_amounts() {
  const std::size_t size = basis_.size();
  row_by_place_.resize(size);
  for (std::size_t place = 0; place < size; ++place) row_by_place_[place] = limits_[tight_[place]];
  slacks_ = limits_;
  for (std::size_t place = 0; place < size; ++place) {
    const double* row = inverse_row(place);
    double amount = 0;
    for (std::size_t j = 0; j < size; ++j) amount += row[j] * row_by_place_[j];
    amounts_[place] = amount;
    for_each_row(basis_[place], [&](int used) { slacks_[used] -= amount; });
  }
  double error = 0;
  double largest = 1;
  for (const int row : tight_) {
    error = std::max(error, std::abs(std::exchange(slacks_[row], 0)));
    largest = std::max(largest, limits_[row]);
  }
  return error / largest;
}

/// The prices must leave each basic column no profit. What they miss that by is put through the
/// inverse (iterative refinement), so that rounding does not pile up from one solve to the next.
double Simplex::compute_prices() {
  const std::size_t size = basis_.size();
  row_by_place_.assign(size, 0);
  double error = 0;
  double largest = std::numeric_limits<double>::min();
  for (std::size_t place = 0; place < size; ++place) {
    double missed = columns_[basis_[place]].value;
    largest = std::max(largest, missed);
    for_each_row(basis_[place], [&](int row) { missed -= prices_[row]; });
    error = std::max(error, std::abs(missed));
    const double* row = inverse_row(place);
    for (std::size_t j = 0; missed != 0 && j < size; ++j) row_by_place_[j] += missed * row[j];
  }
  for (std::size_t column = 0; column < columns_.size(); ++column)
    reduced_[column] = -columns_[column].value;
  for (std::size_t place = 0; place < size; ++place) {
    const double price = prices_[tight_[place]] += row_by_place_[place];
    for (const int column : columns_in_[tight_[place]]) reduced_[column] += price;
  }
  for (const int column : basis_) reduced_[column] = 0;
  return error / largest;
}

Simplex::Variable Simplex::most_infeasible(Budget& budget) {
  Variable worst;
  double steepest = 0;
  const auto consider = [&](Variable variable, double level, double squared_edge) {
    budget.spend(1 + basis_.size() / 40);
    if (level * level <= steepest * squared_edge) return;
    steepest = level * level / squared_edge;
    worst = variable;
  };
  for (std::size_t place = 0; place < basis_.size(); ++place) {
    if (amounts_[place] >= -infeasible) continue;
    consider({basis_[place], false}, amounts_[place],
             squared_length({inverse_row(place), basis_.size()}));
  }
  for (int row = 0; row < rows(); ++row) {
    if (slacks_[row] >= -infeasible || slacks_[row] * slacks_[row] <= steepest) continue;
    compute_inverse_row({row, true});
    consider({row, true}, slacks_[row], 1 + squared_length(row_by_place_));
  }
  return worst;
}

Simplex::Variable Simplex::most_profitable(double leeway) const {
  Variable best;
  const double least = std::max({tolerance_, leeway, std::numeric_limits<double>::min()});
  // In units of the least profit, whose square could underflow.
  const double scale = -1 / least;
  double steepest = 0;
  const auto is_steeper = [&](double reduced, double edge) {
    const double profit = reduced * scale;
    return profit * std::abs(profit) > steepest * edge && profit > 1;
  };
  const auto take = [&](Variable variable, double reduced, double edge) {
    steepest = reduced * scale * (reduced * scale) / edge;
    best = variable;
  };
  for (int column = 0; column < std::ssize(reduced_); ++column) {
    if (is_steeper(reduced_[column], column_edges_[column]) && columns_[column].place < 0)
      take({column, false}, reduced_[column], column_edges_[column]);
  }
  for (const int row : tight_) {
    if (is_steeper(prices_[row], row_edges_[row])) take({row, true}, prices_[row], row_edges_[row]);
  }
  return best;
}

/// A variable that gets a multiple of the entering edge is taken to be at least as long as that.
void Simplex::update_edges(Variable leaving) {
  const double pivot = pivot_for(leaving);
  const double factor = (1 + squared_length(column_by_place_)) / (pivot * pivot);
  raise_edges(column_edges_, factor, row_by_column_.data());
  for (std::size_t place = 0; place < tight_.size(); ++place) {
    double& edge = row_edges_[tight_[place]];
    edge = std::max(edge, factor * row_by_place_[place] * row_by_place_[place]);
  }
  (leaving.is_row ? row_edges_ : column_edges_)[leaving.index] = std::max(1.0, factor);
}

Simplex::Variable Simplex::dual_ratio_test() const {
  Variable entering;
  double least = no_ratio;
  // The tolerance makes the largest pivot win among ties.
  const auto consider = [&](Variable variable, double reduced, double slope) {
    if (slope > -least_pivot) return;
    const double cost = std::max(reduced, 0.0) + 0.01 * tolerance_;
    if (cost >= least * -slope) return;
    least = cost / -slope;
    entering = variable;
  };
  for (std::size_t place = 0; place < tight_.size(); ++place) {
    consider({tight_[place], true}, prices_[tight_[place]], row_by_place_[place]);
  }
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    if (columns_[column].place < 0)
      consider({static_cast<int>(column), false}, reduced_[column], row_by_column_[column]);
  }
  return entering;
}

Simplex::Variable Simplex::primal_ratio_test() const {
  Variable leaving;
  double least = no_ratio;
  const auto consider = [&](Variable variable, double level, double slope) {
    if (slope < least_pivot || std::max(level, 0.0) >= least * slope) return;
    least = std::max(level, 0.0) / slope;
    leaving = variable;
  };
  for (std::size_t place = 0; place < basis_.size(); ++place) {
    consider({basis_[place], false}, amounts_[place], column_by_place_[place]);
  }
  for (int row = 0; row < rows(); ++row) consider({row, true}, slacks_[row], column_by_row_[row]);
  return leaving;
}

void Simplex::compute_inverse_row(Variable basic) {
  const std::size_t size = basis_.size();
  if (!basic.is_row) {
    const double* row = inverse_row(columns_[basic.index].place);
    return row_by_place_.assign(row, row + size);
  }
  row_by_place_.assign(size, 0);
  for (const int column : columns_in_[basic.index]) {
    if (columns_[column].place >= 0)
      subtract_multiple(row_by_place_, 1, inverse_row(columns_[column].place));
  }
}

void Simplex::compute_pivot_row(Variable leaving) {
  const std::size_t size = basis_.size();
  compute_inverse_row(leaving);
  row_by_column_.assign(columns_.size(), 0);
  if (leaving.is_row) {
    for (const int column : columns_in_[leaving.index]) row_by_column_[column] = 1;
  }
  for (std::size_t place = 0; place < size; ++place) {
    const double slope = row_by_place_[place];
    if (std::abs(slope) < negligible) {
      row_by_place_[place] = 0;
      continue;
    }
    for (const int column : columns_in_[tight_[place]]) row_by_column_[column] += slope;
  }
}

void Simplex::compute_pivot_column(Variable entering) {
  const std::size_t size = basis_.size();
  column_by_place_.assign(size, 0);
  column_by_row_.assign(rows(), 0);
  const auto take = [&](int row) {
    column_by_row_[row] = 1;
    if (place_of_row_[row] < 0) return;
    const double* entry = inverse_.data() + place_of_row_[row];
    for (std::size_t place = 0; place < size; ++place)
      column_by_place_[place] += entry[place * stride_];
  };
  entering.is_row ? take(entering.index) : for_each_row(entering.index, take);
  for (std::size_t place = 0; place < size; ++place) {
    const double slope = column_by_place_[place];
    if (std::abs(slope) < negligible) {
      column_by_place_[place] = 0;
      continue;
    }
    for_each_row(basis_[place], [&](int row) { column_by_row_[row] -= slope; });
  }
  for (const int row : tight_) column_by_row_[row] = 0;
}

bool Simplex::pivot(Variable entering, Variable leaving) {
  if (!entering.is_row && leaving.is_row && basis_.size() >= largest_dense_) return false;
  const int leaving_place = leaving.is_row ? -1 : columns_[leaving.index].place;
  const double pivot = pivot_for(leaving);
  // The pivot's row and its column each give it, by different sums.
  const double by_row = entering.is_row ? row_by_place_[place_of_row_[entering.index]]
                                        : row_by_column_[entering.index];
  if (!(std::abs(pivot) > least_pivot / 2 &&
        std::abs(by_row - pivot) < most_drift * std::abs(pivot)))
    return false;

  const double step = (leaving.is_row ? slacks_[leaving.index] : amounts_[leaving_place]) / pivot;
  for (std::size_t place = 0; place < basis_.size(); ++place)
    amounts_[place] -= step * column_by_place_[place];
  for (std::size_t row = 0; row < slacks_.size(); ++row) slacks_[row] -= step * column_by_row_[row];

  const double rise =
      (entering.is_row ? prices_[entering.index] : reduced_[entering.index]) / -pivot;
  for (std::size_t place = 0; place < tight_.size(); ++place)
    prices_[tight_[place]] += rise * row_by_place_[place];
  for (std::size_t column = 0; column < reduced_.size(); ++column)
    reduced_[column] += rise * row_by_column_[column];
  (entering.is_row ? prices_[entering.index] : reduced_[entering.index]) = 0;
  if (leaving.is_row) {
    prices_[leaving.index] = rise;
    slacks_[leaving.index] = 0;
  }
  if (entering.is_row) slacks_[entering.index] = step;
  update_inverse(entering, leaving, pivot, step);
  return true;
}

void Simplex::make_room() {
  const std::size_t size = basis_.size();
  if (size < stride_) return;
  const std::size_t wider = std::max<std::size_t>(24, size + size / 2) | 1;
  std::vector<double> larger(wider * wider);
  for (std::size_t place = 0; place < size; ++place) {
    std::copy_n(inverse_row(place), size, larger.data() + place * wider);
  }
  inverse_ = std::move(larger);
  stride_ = wider;
}

/// A column that enters takes the place of the column that leaves, or a new one. A row that becomes
/// tight takes the place of the row that is released, or a new one.
void Simplex::update_inverse(Variable entering, Variable leaving, double pivot, double step) {
  const std::size_t size = basis_.size();
  const bool grows = !entering.is_row && leaving.is_row;
  if (grows) make_room();
  const std::size_t column_place = leaving.is_row ? size : columns_[leaving.index].place;
  const std::size_t row_place = entering.is_row ? place_of_row_[entering.index] : size;
  for (std::size_t place = 0; place < size; ++place) {
    double* row = inverse_row(place);
    const double factor = column_by_place_[place] / pivot;
    if (factor != 0) subtract_multiple({row, size}, factor, row_by_place_.data());
    if (leaving.is_row) row[row_place] = -factor;
  }

  if (entering.is_row) place_of_row_[entering.index] = -1;
  if (!leaving.is_row) {
    columns_[leaving.index].place = -1;
    columns_[leaving.index].last_used = solves_;
  }
  if (grows) {
    basis_.emplace_back();
    amounts_.emplace_back();
    tight_.emplace_back();
    inverse_row(size)[size] = 1 / pivot;
  }
  if (!entering.is_row) {
    double* row = inverse_row(column_place);
    for (std::size_t j = 0; j < size; ++j) row[j] = row_by_place_[j] / pivot;
    basis_[column_place] = entering.index;
    amounts_[column_place] = step;
    columns_[entering.index].place = static_cast<int>(column_place);
  }
  if (leaving.is_row) {
    tight_[row_place] = leaving.index;
    place_of_row_[leaving.index] = static_cast<int>(row_place);
  }
  if (!entering.is_row || leaving.is_row) return;

  // The basis shrinks, and its last column and row fill the gaps.
  const std::size_t last = size - 1;
  if (column_place != last) {
    std::copy_n(inverse_row(last), size, inverse_row(column_place));
    basis_[column_place] = basis_[last];
    amounts_[column_place] = amounts_[last];
    columns_[basis_[last]].place = static_cast<int>(column_place);
  }
  if (row_place != last) {
    for (std::size_t place = 0; place < last; ++place)
      inverse_row(place)[row_place] = inverse_row(place)[last];
    tight_[row_place] = tight_[last];
    place_of_row_[tight_[last]] = static_cast<int>(row_place);
  }
  basis_.pop_back();
  amounts_.pop_back();
  tight_.pop_back();
}

bool Simplex::solve(Budget& budget) {
  ++solves_;
  if (sparse_) return solve_sparse(true, budget);
  budget.spend(1 + (entries_.size() / 4 + basis_.size() * basis_.size() + rows()) / 20);
  pivots_ = 0;
  const bool sound = compute_amounts() < most_drift && compute_prices() < most_drift;
  const Outcome outcome = sound ? iterate(0, budget) : Outcome::trouble;
  return outcome == Outcome::trouble ? solve_sparse(true, budget) : outcome == Outcome::optimal;
}

bool Simplex::reoptimise(Budget& budget, double leeway) {
  const Outcome outcome = sparse_ ? Outcome::trouble : iterate(leeway, budget);
  return outcome == Outcome::trouble ? solve_sparse(false, budget) : outcome == Outcome::optimal;
}

Simplex::Outcome Simplex::iterate(double leeway, Budget& budget) {
  column_edges_.assign(columns_.size(), 1);
  row_edges_.assign(rows(), 1);
  // Far more pivots than this mean that the dual simplex is cycling.
  for (std::size_t left = 1000 + 20 * std::min<std::size_t>(rows(), columns_.size()); left > 0;
       --left) {
    Variable leaving = most_infeasible(budget);
    Variable entering = leaving.index < 0 ? most_profitable(leeway) : Variable{};
    const bool optimal = leaving.index < 0 && entering.index < 0;
    if (optimal && pivots_ < pivots_between_checks) return Outcome::optimal;
    if (optimal) {
      pivots_ = 0;
      if (!(compute_amounts() < most_drift && compute_prices() < most_drift)) break;
      continue;
    }
    if (budget.exhausted()) return Outcome::stopped;
    budget.spend(5 + (3 * columns_.size() + 2 * rows() + basis_.size() * basis_.size() / 2) / 20);
    if (leaving.index >= 0) {
      compute_pivot_row(leaving);
      entering = dual_ratio_test();
      if (entering.index < 0) break;
      compute_pivot_column(entering);
    } else {
      compute_pivot_column(entering);
      leaving = primal_ratio_test();
      if (leaving.index < 0) break;
      compute_pivot_row(leaving);
      update_edges(leaving);
    }
    if (!pivot(entering, leaving)) break;
    ++pivots_;
  }
  return Outcome::trouble;
}

bool Simplex::solve_sparse(bool limits_changed, Budget& budget) {
  if (!sparse_) sparse_ = std::make_unique<SparseSimplex>();
  const bool solved = sparse_->solve(*this, limits_changed, budget);
  for (const int column : basis_) {
    columns_[column].place = -1;
    columns_[column].last_used = solves_;
  }
  for (const int row : tight_) prices_[row] = 0;
  const SparseSimplex::Basis& found = sparse_->basis();
  basis_ = found.columns;
  amounts_ = found.amounts;
  tight_ = found.rows;
  for (int place = 0; place < std::ssize(basis_); ++place) columns_[basis_[place]].place = place;
  for (std::size_t place = 0; place < tight_.size(); ++place)
    prices_[tight_[place]] = found.prices[place];
  return solved;
}

}  // namespace entcap::packing
