#include "capacity/fair/measured_schedule.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace entcap {
namespace {

/// A price's logarithm is raised by this many of the search's spreads. Should its demand still fall
/// behind, it is raised by `level_ratio` times as much, and so on. Beyond `most_tilt`, a raised
/// price would widen the totals' range for little.
constexpr double tilt_in_spreads = 0.1;
constexpr std::size_t tilt_levels = 6;
constexpr double level_ratio = 3;
constexpr double most_tilt = 2;
/// The other prices spread over this share of the tilt, so that a tie between two of them can be
/// broken either way.
constexpr double side_tilt = 0.6;
/// A lag counts from this many deviations of a stage's sum, unless the stage has cut it to this
/// share.
constexpr double notable_lag = 0.2;
constexpr double catching_up = 0.7;

/// The steering, by demand.
struct Lags {
  /// What the samples so far lack, in all, for its lower end to be level with the others'.
  Weights lacking;
  std::vector<std::size_t> levels;
  double samples = 0;

  static auto members(auto& self) { return std::tie(self.lacking, self.levels, self.samples); }
};

/// The sets of prices that samples are routed by, and the places of a sample's values: the total
/// less its forecast, the services, and for each set a 1 and the services if it routed the sample.
class Palette {
 public:
  explicit Palette(const FoundPrices& found) : demands_(found.prices.size()) {
    // One price is raised at a time, where the search moved all that matter at once.
    const double priced =
        1 / std::inner_product(found.prices.begin(), found.prices.end(), found.prices.begin(), 0.0);
    const double finest = tilt_in_spreads / std::sqrt(static_cast<double>(found.samples + 1));
    Random random(0, 0);
    for (std::size_t k = 0; k < demands_; ++k) {
      const double first = std::max(finest, tilt_in_spreads * std::sqrt(priced) * found.spreads[k]);
      for (std::size_t level = 0; level < tilt_levels; ++level) {
        const double tilt = std::min(first * std::pow(level_ratio, level), most_tilt);
        for (const double side : {-side_tilt, side_tilt}) {
          Weights& prices = prices_.emplace_back(found.prices);
          for (std::size_t j = 0; j < demands_; ++j) {
            const double place = static_cast<double>(j) / static_cast<double>(demands_ - 1) - 0.5;
            // Prices that stand in the ratio of two paths' values would leave routings tied.
            const double jitter = finest / 100 * random.uniform();
            prices[j] *= std::exp(tilt * (j == k ? 1 : side * place) + jitter);
          }
          normalise(prices);
          tilts_.push_back(tilt);
        }
      }
    }
  }

  std::size_t demands() const { return demands_; }

  std::size_t size() const { return prices_.size(); }
  /// The first of two, which order the other demands in opposite ways.
  static std::size_t set_for(std::size_t k, std::size_t level) {
    return 2 * (k * tilt_levels + level);
  }
  const Weights& prices(std::size_t set) const { return prices_[set]; }
  double tilt(std::size_t set) const { return tilts_[set]; }

  static constexpr std::size_t total_value = 0;
  static std::size_t service_value(std::size_t k) { return 1 + k; }
  std::size_t use_value(std::size_t set) const { return (set + 1) * (demands_ + 1); }
  std::size_t service_value(std::size_t set, std::size_t k) const { return use_value(set) + 1 + k; }

 private:
  std::size_t demands_;

  std::vector<Weights> prices_;
  Weights tilts_;
};

class PaletteObserver final : public Observer {
 public:
  /// `lags` has a block's share of those at the start of the stage.
  PaletteObserver(const Run& run, const Weights& own_weights, const Palette& palette,
                  const Lags& lags, const Weights& units, std::span<const Controls> controls,
                  const FoundPrices& found)
      : router_(run, own_weights),
        palette_(palette),
        lags_(lags),
        units_(units),
        controls_(controls),
        found_(found) {}

  void restart(SampleSums&) override {
    router_.restart(found_.costs);
    lacking_ = lags_.lacking;
    last_set_ = SIZE_MAX;
  }

  void observe(Sample& sample) override {
    const std::size_t behind = std::ranges::max_element(lacking_) - lacking_.begin();
    const auto help = [&](std::size_t by) {
      return std::inner_product(lacking_.begin(), lacking_.end(), palette_.prices(by).begin(), 0.0);
    };
    std::size_t set = Palette::set_for(behind, lags_.levels[behind]);
    if (help(set + 1) > help(set)) ++set;
    if (set != std::exchange(last_set_, set)) router_.set_prices(palette_.prices(set));
    const Range total = router_.route(sample, found_.error(), controls_);
    const auto controlled = [&](double value) {
      return std::min(value, units_[Palette::total_value]) - router_.forecasts().back();
    };
    sample.add(Palette::total_value, {controlled(total.lower), controlled(total.upper)});
    sample.add(palette_.use_value(set), Range::exactly(1));
    for (std::size_t k = 0; k < lacking_.size(); ++k) {
      const double service = std::min(router_.services()[k], units_[Palette::service_value(k)]) -
                             router_.forecasts()[k];
      sample.add(Palette::service_value(k), Range::exactly(service));
      sample.add(palette_.service_value(set, k), Range::exactly(service));
      lacking_[k] -= service;
    }
  }

 private:
  PricedRouter router_;
  const Palette& palette_;
  const Lags& lags_;
  const Weights& units_;
  std::span<const Controls> controls_;
  const FoundPrices& found_;
  Weights lacking_;
  std::size_t last_set_ = 0;
};

class ScheduleSampler {
 public:
  ScheduleSampler(const Run& run, const Weights& own_weights, const Weights& most_services,
                  const FoundPrices& found, std::uint64_t most_samples)
      : run_(run),
        own_weights_(own_weights),
        most_services_(most_services),
        found_(found),
        palette_(found),
        controls_(found.controls),
        options_(run.options),
        sampler_(
            options_,
            {.observers = [this](const Run&, const Design& design) { return observers(design); },
             .gap = [this] { return estimate().interval.gap(); },
             .draws = Draws::of_proven_range,
             .enough = [this, most_samples] { return sampler_.count() >= most_samples; },
             .stages = Stages{4, [this] { return ByteWriter().put(lags()).take(); },
                              std::bind_front(&ScheduleSampler::follow, this)},
             .design = known_design(run, found)}) {
    controls_.resize(palette_.demands() + 1);
    if (options_.risk) *options_.risk /= static_cast<double>(palette_.demands() + 1);
  }

  MeasuredSchedule measure() {
    const Stop stop = sampler_.sample(run_);
    if (sampler_.count() == 0) return {stop};
    return {stop, sampler_.sums().solved, estimate()};
  }

 private:
  Observers observers(const Design& design) {
    Weights most = weights_for(design.most_rates(run_.problem), own_weights_);
    for (std::size_t k = 0; draws_plainly(design) && k < most.size(); ++k)
      most[k] = std::min(most[k], most_services_[k]);
    units_.clear();
    double most_total = 0;
    for (std::size_t set = 0; set <= palette_.size(); ++set) {
      units_.push_back(1);
      units_.insert(units_.end(), most.begin(), most.end());
      if (set < palette_.size())
        most_total = std::max(most_total, std::inner_product(most.begin(), most.end(),
                                                             palette_.prices(set).begin(), 0.0));
    }
    units_[Palette::total_value] = most_total;
    if (!design.plain()) controls_.assign(controls_.size(), {});
    return {units_, cost_of_routing(run_, design, found_), [this] {
              return std::make_unique<PaletteObserver>(run_, own_weights_, palette_, lags_, units_,
                                                       controls_, found_);
            }};
  }

  Lags read(const std::string& steering) const {
    if (!steering.empty()) return ByteReader(steering).get<Lags>();
    return {Weights(palette_.demands()), std::vector<std::size_t>(palette_.demands())};
  }

  void follow(const std::string& steering, std::uint64_t blocks) {
    lags_ = read(steering);
    for (double& lack : lags_.lacking) lack /= static_cast<double>(blocks);
  }

  double uses(std::size_t set) const {
    return static_cast<double>(sampler_.sums().values[palette_.use_value(set)].low.count);
  }

  /// How far a service's mean under a set in use exceeds its mean in all, in its unit.
  double excess(std::size_t set, std::size_t k) const {
    const Moments& own = sampler_.sums().values[palette_.service_value(set, k)].low;
    return own.mean * static_cast<double>(own.count) / uses(set) -
           sampler_.sums().of(Palette::service_value(k)).low.mean;
  }

  /// The sets' differences are no noise. Each set in use takes a degree of freedom.
  Range service_interval(std::size_t k) const {
    const Moments all = sampler_.sums().of(Palette::service_value(k)).low;
    const auto count = static_cast<double>(all.count);
    double between = 0;
    double freedom = count;
    for (std::size_t set = 0; set < palette_.size(); ++set) {
      if (uses(set) == 0) continue;
      between += uses(set) * std::pow(excess(set, k), 2);
      --freedom;
    }
    const double within = freedom > 0 ? (all.squares - between) * count / freedom : all.squares;
    return sampler_.controlled_interval(Palette::service_value(k), controls_[k], found_.means[k],
                                        std::max(0.0, all.squares - within));
  }

  /// What the tilts have added to the sum of the totals, and so to the interval's width.
  double cost_of_tilts() const {
    double cost = 0;
    for (std::size_t set = 0; set < palette_.size(); ++set) {
      for (std::size_t k = 0; uses(set) > 0 && k < palette_.demands(); ++k)
        cost += uses(set) * palette_.prices(set)[k] * excess(set, k) *
                sampler_.unit(Palette::service_value(k));
    }
    return cost;
  }

  /// A demand's tilt grows while it is not catching up, and its lag costs more than the tilts do.
  Lags lags() const {
    Weights lows;
    for (std::size_t k = 0; k < palette_.demands(); ++k) lows.push_back(service_interval(k).lower);
    const double level = std::inner_product(lows.begin(), lows.end(), found_.prices.begin(), 0.0);
    const auto count = static_cast<double>(sampler_.count());
    Lags lags = read(sampler_.steering());
    const double noise = found_.deviation * std::sqrt(count - std::exchange(lags.samples, count));
    const double cost = std::max(0.0, cost_of_tilts());
    for (std::size_t k = 0; k < lows.size(); ++k) {
      const double lack = count * (level - lows[k]);
      const double before = std::exchange(lags.lacking[k], lack);
      std::size_t& step = lags.levels[k];
      const bool may_rise =
          step + 1 < tilt_levels && palette_.tilt(Palette::set_for(k, step)) < most_tilt;
      if (may_rise &&
          lack > std::max({(level_ratio - 1) * cost, notable_lag * noise, catching_up * before}))
        ++step;
      if (step > 0 && lack < cost) --step;
    }
    return lags;
  }

  FairEstimate estimate() const {
    const double factor = run_.problem.factor;
    const double high =
        factor *
        sampler_.controlled_interval(Palette::total_value, controls_.back(), found_.means.back())
            .upper;
    FairEstimate found{HUGE_VAL, {high, high}, sampler_.count()};
    double low = HUGE_VAL;
    for (std::size_t k = 0; k < palette_.demands(); ++k) {
      const Range interval = factor * service_interval(k);
      const double service = std::clamp(factor * sampler_.mean(Palette::service_value(k)),
                                        interval.lower, interval.upper);
      found.fair_rate = std::min(found.fair_rate, service);
      low = std::min(low, interval.lower);
      found.rates.push_back(own_weights_[k] * service);
      found.rate_intervals.push_back(own_weights_[k] * interval);
    }
    found.interval = {std::min(low, high), std::max(low, high)};
    for (std::size_t set = 0; set < palette_.size(); ++set) {
      if (uses(set) == 0) continue;
      found.schedule.push_back({uses(set) / static_cast<double>(found.samples),
                                weights_for(palette_.prices(set), own_weights_)});
    }
    return found;
  }

  const Run& run_;
  const Weights& own_weights_;
  const Weights& most_services_;
  const FoundPrices& found_;
  Palette palette_;
  std::vector<Controls> controls_;
  Weights units_;
  Lags lags_;
  CapacityOptions options_;
  Sampler sampler_;
};

}  // namespace

MeasuredSchedule measure_schedule(const Run& run, const Weights& own_weights,
                                  const Weights& most_services, const FoundPrices& found,
                                  std::uint64_t most_samples) {
  return ScheduleSampler(run, own_weights, most_services, found, most_samples).measure();
}

}  // namespace entcap
