// A dichotomic search. The weights under which two neighbouring corners tie either give a new
// corner beyond the line between them, or show that there is none. The line that leaves the most
// room goes first, so a search that stops early has spent its runs well.
#include "entcap/region.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "capacity/total.hpp"
#include "entcap/error.hpp"
#include "entcap/mention.hpp"
#include "entcap/methods.hpp"
#include "evaluation/frontier.hpp"

namespace entcap {
namespace {

using Weights = std::array<double, 2>;

/// Three seconds a run.
constexpr double default_region_seconds = 30;
/// A run that can use any amount of time gets this share of the limit. Ten runs outline most
/// regions.
constexpr double share_of_one_run = 0.1;
/// A gap this small is rounding.
constexpr double least_gap = 10 * Frontier::resolution;

void check(const Question& question, const RegionOptions& options) {
  question.validate();
  const CapacityOptions& how = options.capacity;
  check_options(how);
  if (const std::size_t count = question.network.demands().size(); count != 2) {
    throw InputError(fmt::format(
        "a rate region is that of two demands, but there {}; name two, each with {}",
        count == 1 ? "is one" : fmt::format("are {}", count), mention("demand", "A B")));
  }
  if (const MethodInfo& info = info_of(how.method); !info.must_be_exact && !info.takes_samples) {
    throw InputError(
        fmt::format("the method {} gives no rates; a region needs auto, exact, enumerate or sample",
                    info.name));
  }
  if (how.policy != Policy::optimal) throw InputError("a region needs the optimal policy");
  if (!how.checkpoint.empty() || how.team != nullptr) {
    throw InputError("a region takes no checkpoint and no team");
  }
  if (!(options.tolerance >= 0)) throw InputError("the tolerance must not be negative");
  if (options.most_runs < 2) throw InputError("a region needs 2 runs at least");
}

/// A demand of weight 0 is left out. Its users stay as repeaters, which cannot swap without a q.
Question weighted(const Question& question, const Weights& weights) {
  Question result{question.network, question.value, question.block};
  Network& network = result.network;
  network.clear_demands();
  for (std::size_t index = 0; index < weights.size(); ++index) {
    Demand demand = question.network.demands()[index];
    demand.weight = weights[index];
    if (demand.weight > 0) network.add_demand(demand);
    for (const std::size_t user : {demand.source, demand.target}) {
      if (!network.nodes()[user].q) network.set_q(user, 0);
    }
  }
  return result;
}

/// Half the interval's width, relative to the estimate.
double noise_of(const CapacityResult& result) {
  if (!result.interval || !result.capacity || *result.capacity == 0) return 0;
  return (result.interval->high - result.interval->low) / (2 * *result.capacity);
}

/// No demand gets more beside another than the certain bound on what it gets alone.
Figure capped(Figure rate, double most) {
  rate.value = std::min(rate.value, most);
  if (rate.interval) {
    rate.interval->low = std::min(rate.interval->low, most);
    rate.interval->high = std::min(rate.interval->high, most);
  }
  return rate;
}

bool is_counted(const CapacityOptions& options) {
  return options.method == Method::sample && options.samples;
}

class Search {
 public:
  Search(const Question& question, const RegionOptions& options)
      : question_(question),
        options_(options),
        limit_(options.capacity.time_limit.value_or(
            is_counted(options.capacity) ? Deadline::never : default_region_seconds)),
        scheduler_(options.capacity, limit_) {}

  RateRegion run() {
    if (find_alone(0) && find_alone(1)) {
      while (const std::optional<double> lean = next_lean()) {
        if (!find_point(*lean)) break;
      }
      conclude();
    }
    if (deadline_.interrupted() && !region_.exact) region_.stop = Stop::interrupted;
    region_.seconds = deadline_.elapsed();
    return std::move(region_);
  }

 private:
  /// Whether a run ends by itself, and so may have all the time that is left.
  bool runs_end() const {
    return info_of(options_.capacity.method).must_be_exact || is_counted(options_.capacity);
  }

  const CapacityResult& total_under(const Weights& weights) {
    scheduler_.give(runs_end() ? limit_ : share_of_one_run * limit_, [&](const Turn& turn) {
      const auto report = [&](const Progress& progress) {
        turn.report({deadline_.used(), solved_ + progress.snapshots_solved});
      };
      region_.cuts.push_back(
          {weights,
           capacity_in({turn.deadline, report}, weighted(question_, weights), options_.capacity)});
    });
    const CapacityResult& total = region_.cuts.back().total;
    solved_ += total.snapshots_solved;
    return total;
  }

  bool find_alone(std::size_t demand) {
    RegionCorner point;
    point.weights[demand] = 1;
    const CapacityResult& total = total_under(point.weights);
    if (!total.capacity) {
      region_.stop = total.stop;
      return false;
    }
    region_.alone[demand] = point.rates[demand] = {*total.capacity, total.interval};
    if (*total.capacity > 0) units_[demand] = *total.capacity;
    add(point.weights[0], point, total);
    return true;
  }

  /// The frontier measures each rate by what its demand gets alone, and the lean refers to that.
  bool find_point(double lean) {
    const Weights raw{lean * units_[1], (1 - lean) * units_[0]};
    const Weights weights{raw[0] / (raw[0] + raw[1]), raw[1] / (raw[0] + raw[1])};
    const CapacityResult& total = total_under(weights);
    if (total.rates.size() != weights.size()) {
      region_.stop = total.stop == Stop::finished ? Stop::unproven : total.stop;
      return false;
    }
    add(lean,
        {{capped(total.rates[0], region_.cuts[0].total.upper),
          capped(total.rates[1], region_.cuts[1].total.upper)},
         weights},
        total);
    return true;
  }

  void add(double lean, RegionCorner point, const CapacityResult& total) {
    const double x = point.rates[0].value / units_[0];
    const double y = point.rates[1].value / units_[1];
    if (x + y > 0) point.over_time_sharing = x + y;
    frontier_.add(lean, x, y, noise_of(total));
    points_.push_back(point);
    all_exact_ = all_exact_ && total.exact;
  }

  /// Empty when the search is over, for the reason that it puts into the region.
  std::optional<double> next_lean() {
    Frontier::Edge widest;
    for (const Frontier::Edge& edge : frontier_.edges()) {
      if (edge.gap > std::max(widest.gap, edge.noise)) widest = edge;
    }
    // An estimate from a sliver of time would be mostly noise.
    const bool short_of_time =
        !runs_end() && !all_exact_ && deadline_.left() < share_of_one_run * limit_ / 2;
    if (widest.gap <= least_gap) {
      region_.stop = Stop::finished;
    } else if (widest.gap <= options_.tolerance) {
      region_.stop = Stop::gap;
    } else if (deadline_.passed() || short_of_time) {
      region_.stop = Stop::time_limit;
    } else if (region_.cuts.size() >= options_.most_runs) {
      region_.stop = Stop::too_large;
    } else {
      return widest.lean;
    }
    return std::nullopt;
  }

  void conclude() {
    for (const std::size_t index : frontier_.corners()) region_.corners.push_back(points_[index]);
    for (const Frontier::Edge& edge : frontier_.edges()) {
      region_.gap = std::max(region_.gap, edge.gap);
    }
    double noise = 0;
    for (const RegionCut& cut : region_.cuts) noise = std::max(noise, noise_of(cut.total));
    region_.gap += noise;
    region_.exact = all_exact_ && region_.gap <= least_gap;
  }

  const Question& question_;
  const RegionOptions& options_;
  double limit_;
  Scheduler scheduler_;
  const Deadline& deadline_ = scheduler_.deadline();
  std::array<double, 2> units_{1, 1};
  Frontier frontier_;
  /// In the order of the frontier's points.
  std::vector<RegionCorner> points_;
  bool all_exact_ = true;
  std::uint64_t solved_ = 0;
  RateRegion region_;
};

}  // namespace

RateRegion rate_region(const Question& question, const RegionOptions& options) {
  check(question, options);
  return Search(question, options).run();
}

}  // namespace entcap
