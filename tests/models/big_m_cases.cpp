#include "tests/models/big_m_cases.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <vector>

namespace entcap::test {
namespace {

using Random = std::mt19937_64;

double between(Random& random, int low, int high) {
  return low + static_cast<double>(random() % (high - low + 1));
}

bool in(unsigned subset, std::size_t item) {
  return (subset >> item & 1U) != 0;
}

void keep_least(std::optional<double>& best, double value) {
  best = std::min(best.value_or(infinity), value);
}

/// Says that x is 0 unless z is 1, in one of the ways that people write it.
void switch_on(Model& model, Variable x, Variable z, double big, std::uint64_t style) {
  if (style == 0) {
    model.add_constraint(x <= big * z, "switch");
  } else if (style == 1) {
    model.add_constraint(x / big <= z, "switch");
  } else if (style == 2) {
    model.add_constraint(x + model.add_continuous("unused") == big * z, "switch");
  } else {
    const double first = style == 3 ? big : std::sqrt(big);
    const Variable between = model.add_continuous("between");
    model.add_constraint(x <= first * between, "switch");
    model.add_constraint(between <= big / first * z, "switch");
  }
}

/// Suppliers with a fixed charge, a price and perhaps a stock meet a demand.
BigMCase suppliers(Random& random, double big) {
  struct Supplier {
    double price, charge, stock;
  };
  const std::uint64_t style = random() % 5;
  const double unit = random() % 3 == 0 ? 0.37 : 1;
  const bool whole = unit == 1 && random() % 3 == 0;
  const double demand = unit * between(random, 1, 15) + (whole || random() % 4 != 0 ? 0 : 5e-4);
  std::vector<Supplier> all(2 + random() % 4);
  BigMCase item;
  Model& model = item.model;
  Expression bought, cost;
  for (Supplier& one : all) {
    one = {between(random, 1, 9), between(random, 1, 30),
           random() % 2 == 0 ? infinity : between(random, 1, 8)};
    const Variable open = random() % 4 == 0 ? model.add_integer("open") : model.add_binary("open");
    const Variable buy =
        whole ? model.add_integer("buy", 0, one.stock) : model.add_continuous("buy", 0, one.stock);
    switch_on(model, buy, open, big, style);
    bought += buy;
    cost += one.charge * open + one.price * buy;
  }
  model.add_constraint(random() % 2 == 0 ? bought >= demand : bought == demand, "demand");
  model.minimize(cost);
  std::sort(all.begin(), all.end(), [](Supplier a, Supplier b) { return a.price < b.price; });
  for (unsigned open = 0; open < 1U << all.size(); ++open) {
    double left = demand, total = 0;
    for (std::size_t i = 0; i < all.size(); ++i) {
      if (!in(open, i)) continue;
      total += all[i].charge + all[i].price * std::min(left, all[i].stock);
      left -= std::min(left, all[i].stock);
    }
    if (left == 0) keep_least(item.optimum, total);
  }
  return item;
}

/// Each customer is served from the cheapest depot that is open.
BigMCase depots(Random& random, double big) {
  constexpr std::size_t sites = 5, customers = 4;
  BigMCase item;
  Model& model = item.model;
  std::array<double, sites> rent{};
  std::array<std::array<double, sites>, customers> fare{};
  std::array<Expression, customers> served;
  Expression cost;
  for (std::size_t s = 0; s < sites; ++s) {
    const Variable open = model.add_binary("open");
    cost += (rent[s] = between(random, 100, 3000) / 97) * open;
    Expression load;
    for (std::size_t c = 0; c < customers; ++c) {
      const Variable share = model.add_continuous("share");
      cost += (fare[c][s] = between(random, 100, 3000) / 89) * share;
      served[c] += share;
      load += between(random, 1, 9) * share;
    }
    model.add_constraint(load <= big * open, "switch");
  }
  for (const Expression& shares : served) model.add_constraint(shares >= 1, "served");
  model.maximize(-cost);
  for (unsigned open = 1; open < 1U << sites; ++open) {
    double total = 0;
    for (std::size_t s = 0; s < sites; ++s) total += in(open, s) ? rent[s] : 0;
    for (const auto& fares : fare) {
      double cheapest = infinity;
      for (std::size_t s = 0; s < sites; ++s) {
        if (in(open, s)) cheapest = std::min(cheapest, fares[s]);
      }
      total += cheapest;
    }
    item.optimum = std::max(item.optimum.value_or(-infinity), -total);
  }
  return item;
}

/// Jobs on one machine: of each two, one ends before the other starts.
BigMCase jobs(Random& random, double big) {
  const std::size_t count = 3 + random() % 2;
  const double parts = random() % 2 == 0 ? 1 : 10;
  BigMCase item;
  Model& model = item.model;
  std::vector<double> ready, length, weight, due;
  std::vector<Variable> start;
  Expression cost;
  for (std::size_t i = 0; i < count; ++i) {
    ready.push_back(between(random, 0, 9));
    length.push_back(between(random, 1, 12));
    weight.push_back(between(random, 1, 5));
    due.push_back(random() % 2 == 0 ? infinity : ready[i] + between(random, 0, 15));
    start.push_back(model.add_continuous("start", ready[i] / parts, due[i] / parts));
    cost += weight[i] * start[i];
    for (std::size_t j = 0; j < i; ++j) {
      const Variable first = model.add_binary("first");
      model.add_constraint(start[i] + length[i] / parts <= start[j] + big * (1 - first), "switch");
      model.add_constraint(start[j] + length[j] / parts <= start[i] + big * first, "switch");
    }
  }
  model.minimize(cost);
  std::vector<std::size_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  do {
    double time = 0, total = 0;
    for (const std::size_t job : order) {
      time = std::max(time, ready[job]);
      total += time <= due[job] ? weight[job] * time : infinity;
      time += length[job];
    }
    if (total < infinity) keep_least(item.optimum, total / parts);
  } while (std::next_permutation(order.begin(), order.end()));
  return item;
}

/// Binaries only. Each row binds only if its own binary is 1.
BigMCase conditions(Random& random, double big) {
  constexpr std::size_t count = 8, rows = 4;
  BigMCase item;
  Model& model = item.model;
  Expression cost;
  for (std::size_t i = 0; i < count; ++i) cost += between(random, -9, 5) * model.add_binary("x");
  std::array<Expression, rows> excess;
  for (std::size_t r = 0; r < rows; ++r) {
    excess[r] = between(random, -2, 4);
    for (std::size_t i = rows; i < count; ++i) {
      excess[r] += between(random, -4, 4) * model.variable(i);
    }
    model.add_constraint(excess[r] <= big * (1 - model.variable(r)), "switch");
  }
  model.minimize(cost);
  for (unsigned ones = 0; ones < 1U << count; ++ones) {
    std::vector<double> x(count);
    for (std::size_t i = 0; i < count; ++i) x[i] = in(ones, i) ? 1 : 0;
    bool holds = true;
    for (std::size_t r = 0; r < rows; ++r) holds &= x[r] == 0 || excess[r].evaluate(x) <= 0;
    if (holds) keep_least(item.optimum, cost.evaluate(x));
  }
  return item;
}

/// A cover whose shortfall costs M a unit, or whose other costs are 1/M.
BigMCase penalties(Random& random, double big) {
  constexpr std::size_t count = 7;
  const double scale = random() % 2 == 0 ? 1 : 1 / big;
  BigMCase item;
  Model& model = item.model;
  Expression cost, cover;
  for (std::size_t i = 0; i < count; ++i) {
    const Variable x = model.add_binary("x");
    cost += between(random, 1, 30) * x;
    cover += between(random, 3, 9) * x;
  }
  const double need = between(random, 5, 21);
  const Variable lack =
      random() % 2 == 0 ? model.add_continuous("lack") : model.add_integer("lack");
  model.add_constraint(cover + lack >= need, "cover");
  model.minimize(scale * (cost + big * lack));
  for (unsigned ones = 0; ones < 1U << count; ++ones) {
    std::vector<double> x(count);
    for (std::size_t i = 0; i < count; ++i) x[i] = in(ones, i) ? 1 : 0;
    if (cover.evaluate(x) >= need) keep_least(item.optimum, scale * cost.evaluate(x));
  }
  return item;
}

/// A knapsack whose weights are all near M, so that only their last digits decide what fits.
BigMCase near_weights(Random& random, double big) {
  constexpr std::size_t count = 7;
  const double base = std::min(big, 1e14);  // So that every sum is exact.
  BigMCase item;
  Model& model = item.model;
  Expression loss, weight;
  for (std::size_t i = 0; i < count; ++i) {
    const Variable x = model.add_binary("x");
    loss -= between(random, 1, 30) * x;
    weight += (base + between(random, -4, 4)) * x;
  }
  const double room = between(random, 2, 4) * base + between(random, -4, 4);
  model.add_constraint(weight <= room, "switch");
  model.minimize(loss);
  for (unsigned ones = 0; ones < 1U << count; ++ones) {
    std::vector<double> x(count);
    for (std::size_t i = 0; i < count; ++i) x[i] = in(ones, i) ? 1 : 0;
    if (weight.evaluate(x) <= room) keep_least(item.optimum, loss.evaluate(x));
  }
  return item;
}

/// Each offer caps the gain by a rising and a falling line, and one offer must be picked. Only
/// M keeps the relaxation bounded.
BigMCase best_offer(Random& random, double big) {
  BigMCase item;
  Model& model = item.model;
  const Variable gain = model.add_continuous("gain", -infinity, infinity);
  const Variable effort = model.add_continuous("effort", 0, 10);
  Expression chosen;
  for (int i = 0; i < 4; ++i) {
    const Variable pick = model.add_binary("pick");
    const double rising = between(random, -9, 9), falling = between(random, -9, 30);
    model.add_constraint(gain <= rising + effort + big * (1 - pick), "switch");
    model.add_constraint(gain <= falling - 2 * effort + big * (1 - pick), "switch");
    chosen += pick;
    const double at = std::clamp((falling - rising) / 3, 0.0, 10.0);
    item.optimum =
        std::max(item.optimum.value_or(-infinity), std::min(rising + at, falling - 2 * at));
  }
  model.add_constraint(chosen == 1, "one");
  model.maximize(gain);
  return item;
}

}  // namespace

const std::array<BigMFamily, 7> big_m_families{{{"suppliers", suppliers},
                                                {"depots", depots},
                                                {"jobs", jobs},
                                                {"conditions", conditions},
                                                {"penalties", penalties},
                                                {"near weights", near_weights},
                                                {"best offer", best_offer}}};

}  // namespace entcap::test
