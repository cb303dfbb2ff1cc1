#include "solvers/ageing/line_program.hpp"

#include <algorithm>
#include <numeric>

namespace entcap::ageing {
namespace {

/// The entries of a direction are ratios of small whole numbers, so less than this is rounding.
constexpr double least_change = 1e-7;
/// A pivot costs the square of the basis.
constexpr std::size_t largest_basis = 1000;

/// Corners that differ a little keep the method from cycling.
double nudge_of(int row, int group) {
  return 1e-6 * (1 + static_cast<double>(QuickRandom(row).bits_at(group) >> 40) * 0x1p-24);
}

}  // namespace

void LineProgram::reset(const HeldPairs& pairs, std::span<const double> slopes) {
  pairs_ = &pairs;
  slopes_ = slopes;
  lines_ = static_cast<int>(slopes.size());
  slot_of_.assign(pairs.first.size() - 1, -1);
  ends_.resize(pairs.groups.size());
  no_prices_.assign(lines_, 0);
  route_starts_.assign(1, 0);
  for (auto* list : {&link_in_, &route_slots_, &group_, &tight_}) list->clear();
  for (auto* list : {&values_, &activity_, &lower_, &upper_, &own_price_, &prices_}) list->clear();
  uses_.clear();
}

void LineProgram::add_route(std::span<const int> links, std::span<const double> values) {
  for (const int link : links) {
    if (slot_of_[link] < 0) {
      slot_of_[link] = static_cast<int>(link_in_.size());
      link_in_.push_back(link);
      double sum = 0;
      for (int group = pairs_->first[link]; group < pairs_->first[link + 1]; ++group)
        ends_[group] = sum += pairs_->groups[group].count;
      const std::size_t rows = link_in_.size() * lines_;
      group_.resize(rows);
      for (auto* list : {&activity_, &lower_, &upper_, &own_price_, &prices_}) list->resize(rows);
      for (int line = 0; line < lines_; ++line)
        set_group(slot_of_[link] * lines_ + line, pairs_->first[link]);
    }
    route_slots_.push_back(slot_of_[link]);
  }
  route_starts_.push_back(static_cast<int>(route_slots_.size()));
  values_.insert(values_.end(), values.begin(), values.end());
}

std::span<const int> LineProgram::slots_of(int route) const {
  return {route_slots_.data() + route_starts_[route],
          route_slots_.data() + route_starts_[route + 1]};
}

std::span<const double> LineProgram::prices(int link) const {
  if (slot_of_[link] < 0) return no_prices_;
  return std::span(prices_).subspan(static_cast<std::size_t>(slot_of_[link]) * lines_, lines_);
}

bool LineProgram::counts_in(const Use& use, int row) const {
  const std::span<const int> slots = slots_of(use.route);
  return use.line <= row % lines_ && std::ranges::find(slots, row / lines_) != slots.end();
}

double LineProgram::rise_at(int row, int group) const {
  if (group + 1 == pairs_->first[link_in_[row / lines_] + 1]) return HUGE_VAL;
  const int line = row % lines_;
  return (slopes_[line] - (line + 1 < lines_ ? slopes_[line + 1] : 0)) *
         (pairs_->groups[group + 1].noise - pairs_->groups[group].noise);
}

/// The last line's row holds all uses, so it alone need end where the link's pairs do.
void LineProgram::set_group(int row, int group) {
  const int line = row % lines_;
  const int link = link_in_[row / lines_];
  const int first = pairs_->first[link];
  const bool last_line = line + 1 == lines_;
  group_[row] = group;
  lower_[row] = group == first ? -HUGE_VAL : ends_[group - 1] + nudge_of(row, group - 1);
  upper_[row] = group + 1 == pairs_->first[link + 1] && !last_line
                    ? HUGE_VAL
                    : ends_[group] + nudge_of(row, group);
  own_price_[row] = (slopes_[line] - (last_line ? 0 : slopes_[line + 1])) *
                    (pairs_->groups[group].noise - pairs_->groups[first].noise);
}

void LineProgram::compute_prices() {
  for (std::size_t start = 0; start < prices_.size(); start += lines_) {
    double sum = 0;
    for (std::size_t row = start + lines_; row-- > start;) prices_[row] = sum += own_price_[row];
  }
  scratch_.clear();
  for (const Use& use : uses_) {
    double profit = values_[use.route * lines_ + use.line];
    for (const int slot : slots_of(use.route)) profit -= prices_[slot * lines_ + use.line];
    scratch_.push_back(profit);
  }
  multipliers_.resize(tight_.size());
  for (std::size_t place = 0; place < tight_.size(); ++place) {
    const double multiplier = multipliers_[place] =
        std::inner_product(scratch_.begin(), scratch_.end(), direction(place), 0.0);
    const int row = tight_[place];
    for (int steeper = row - row % lines_; steeper <= row; ++steeper)
      prices_[steeper] += multiplier;
  }
}

double LineProgram::choose_step(double tolerance, std::size_t& place, double& sense) {
  double best = tolerance;
  Use entering{-1};
  scratch_.resize(lines_);
  for (int route = 0; route < routes(); ++route) {
    double* __restrict profits = scratch_.data();
    std::copy_n(values_.data() + static_cast<std::ptrdiff_t>(route) * lines_, lines_, profits);
    for (const int slot : slots_of(route)) {
      const double* prices = prices_.data() + static_cast<std::ptrdiff_t>(slot) * lines_;
      for (int line = 0; line < lines_; ++line) profits[line] -= prices[line];
    }
    for (int line = 0; line < lines_; ++line) {
      if (profits[line] <= best) continue;
      best = profits[line];
      entering = {route, line, 0};
    }
  }
  sense = 0;
  for (std::size_t i = 0; i < tight_.size(); ++i) {
    const double multiplier = multipliers_[i];
    const double gain =
        multiplier < 0 ? -multiplier : multiplier - rise_at(tight_[i], group_[tight_[i]]);
    if (gain <= best) continue;
    best = gain;
    place = i;
    sense = multiplier < 0 ? -1 : 1;
  }
  if (sense > 0) set_group(tight_[place], group_[tight_[place]] + 1);
  if (sense != 0) return best;
  if (entering.route < 0) return 0;
  place = uses_.size();
  sense = 1;
  add_use(entering.route, entering.line);
  return best;
}

void LineProgram::add_use(int route, int line) {
  const std::size_t size = uses_.size();
  if (size == stride_) {
    const std::size_t wider = 2 * size + 32;
    std::vector<double> larger(wider * wider);
    for (std::size_t i = 0; i < size; ++i) std::copy_n(direction(i), size, &larger[i * wider]);
    directions_ = std::move(larger);
    stride_ = wider;
  }
  uses_.push_back({route, line, 0});
  double* own = direction(size);
  std::fill_n(own, size, 0);
  own[size] = 1;
  for (std::size_t place = 0; place < size; ++place) {
    double* other = direction(place);
    other[size] = 0;
    if (!counts_in(uses_.back(), tight_[place])) continue;
    for (std::size_t i = 0; i < size; ++i) own[i] -= other[i];
  }
  tight_.push_back(-1);
}

/// Goes on across the corners for as long as that gains.
LineProgram::Stop LineProgram::search_step(const double* along, double sense, double gain,
                                           Budget& budget) {
  Stop stop;
  change_.assign(activity_.size(), 0);
  for (std::size_t i = 0; i < uses_.size(); ++i) {
    const double change = sense * along[i];
    if (std::abs(change) < least_change) continue;
    for (const int slot : slots_of(uses_[i].route))
      change_[slot * lines_ + uses_[i].line] += change;
    if (change < 0 && uses_[i].amount < -change * stop.step)
      stop = {std::max(0.0, uses_[i].amount) / -change, -1, static_cast<int>(i)};
  }
  const auto note_corner = [&](int row) {
    const double change = change_[row];
    const double step = ((change > 0 ? upper_[row] : lower_[row]) - activity_[row]) / change;
    if (step >= stop.step) return false;
    corners_.push_back({std::max(0.0, step), row});
    return true;
  };
  corners_.clear();
  for (int start = 0; start < std::ssize(change_); start += lines_) {
    double sum = 0;
    for (int row = start; row < start + lines_; ++row) {
      change_[row] = sum += change_[row];
      if (std::abs(sum) >= least_change) note_corner(row);
    }
  }
  budget.spend(corners_.size() / 2);
  for (std::make_heap(corners_.begin(), corners_.end()); !corners_.empty();) {
    std::pop_heap(corners_.begin(), corners_.end());
    const auto [step, row] = corners_.back();
    corners_.pop_back();
    budget.spend(3);
    if (change_[row] < 0) set_group(row, group_[row] - 1);
    gain -= std::abs(change_[row]) * rise_at(row, group_[row]);
    if (gain <= 0) return {step, row};
    if (change_[row] > 0) set_group(row, group_[row] + 1);
    if (note_corner(row)) std::push_heap(corners_.begin(), corners_.end());
  }
  return stop;
}

void LineProgram::exchange(std::size_t place, const Stop& stop) {
  const std::size_t size = uses_.size();
  std::vector<Corner>& members = corners_;
  members.clear();
  for (int i = 0; i < static_cast<int>(size); ++i) {
    if (stop.row < 0 ? i == stop.use : counts_in(uses_[i], stop.row)) members.push_back({0, i});
  }
  const auto change_under = [&](const double* along) {
    double sum = 0;
    for (const Corner& member : members) sum += along[member.row];
    return sum;
  };
  double* __restrict own = direction(place);
  const double pivot = change_under(own);
  for (std::size_t i = 0; i < size; ++i) own[i] /= pivot;
  for (std::size_t other = 0; other < size; ++other) {
    double* along = direction(other);
    const double factor = other == place ? 0 : change_under(along);
    if (std::abs(factor) < least_change * least_change) continue;
    for (std::size_t i = 0; i < size; ++i) along[i] -= factor * own[i];
  }
  tight_[place] = stop.row;
  if (stop.row >= 0) return;

  // A use at 0 leaves, and the last use and row fill the gaps.
  const std::size_t last = size - 1;
  if (place != last) std::copy_n(direction(last), size, direction(place));
  tight_[place] = tight_[last];
  for (std::size_t other = 0; other < last; ++other)
    direction(other)[stop.use] = direction(other)[last];
  uses_[stop.use] = uses_[last];
  uses_.pop_back();
  tight_.pop_back();
}

bool LineProgram::solve(double tolerance, Budget& budget) {
  while (true) {
    compute_prices();
    if (budget.exhausted() || uses_.size() == largest_basis) return false;
    budget.spend(25 + (6 * activity_.size() + route_slots_.size() * (lines_ + 4) / 2 +
                       2 * uses_.size() * uses_.size()) /
                          40);
    std::size_t place = 0;
    double sense = 0;

    const double gain = choose_step(tolerance, place, sense);
    if (gain == 0) return true;
    const double* along = direction(place);
    const Stop stop = search_step(along, sense, gain, budget);
    if (stop.step == HUGE_VAL) return false;
    for (std::size_t i = 0; i < uses_.size(); ++i) uses_[i].amount += stop.step * sense * along[i];
    for (std::size_t row = 0; row < activity_.size(); ++row)
      activity_[row] += stop.step * change_[row];
    exchange(place, stop);
  }
}

double LineProgram::bound() const {
  double sum = 0;
  for (const int link : link_in_) {
    const std::span<const double> paid = prices(link);
    const std::span<const PairGroup> groups = pairs_->of(link);
    for (const PairGroup& group : groups) {
      double price = 0;
      for (int line = 0; line < lines_; ++line)
        price = std::max(price, paid[line] - slopes_[line] * (group.noise - groups.front().noise));
      if (price == 0) break;
      sum += price * group.count;
    }
  }
  return sum;
}

}  // namespace entcap::ageing
