#include "capacity/sampling/format_1.hpp"

#include <algorithm>

#include "capacity/sampling/design.hpp"
#include "capacity/sampling/moments.hpp"
#include "solvers/router.hpp"

namespace entcap {
namespace {

class Format1Pilot {
 public:
  explicit Format1Pilot(const Run& run)
      : run_(run),
        sampler_(run.problem.counts),
        router_(make_router(run.problem.question, SnapshotSolver::paths, run.options.policy,
                            run.deadline)) {}

  Format1Unit find() {
    const double ceiling =
        format_1_ceiling(run_.problem.graph, run_.problem.network.full_snapshot(), run_.deadline);
    scale_ = std::max(ceiling, 1e-300);
    best_ = moments_of(values_of({}), scale_);
    if (wider_than(0.03)) try_planting();
    const bool split = wider_than(0.15) && try_splitting(ceiling);
    return {scale_, split};
  }

 private:
  std::vector<double> values_of(const Stratum& stratum) {
    const std::size_t size = std::clamp<std::size_t>(500'000 / sampler_.links(), 8, 2048);
    std::vector<double> values(size);
    DrawScratch scratch;
    for (std::size_t i = 0; i < size && !run_.deadline.passed(); ++i) {
      Random random(run_.options.seed, i, 1);
      stratum.draw(sampler_, random, scratch, [&](const Snapshot& snapshot, double weight) {
        Effort no_steps;
        values[i] += weight * router_->value(snapshot, no_steps).lower;
      });
    }
    return values;
  }

  static Moments moments_of(const std::vector<double>& values, double scale) {
    Moments moments;
    for (const double value : values) moments.add(value / scale);
    return moments;
  }

  static double width(const Moments& moments, double scale) {
    return scale * unit_interval({100'000, moments.mean, moments.variance() * 1e5}, 0.95).width();
  }

  bool wider_than(double share) const { return width(best_, scale_) > share * scale_ * best_.mean; }

  bool take_if_better(const std::vector<double>& values, double scale, double handicap) {
    const Moments moments = moments_of(values, scale);
    if (handicap * width(moments, scale) >= width(best_, scale_)) return false;
    best_ = moments;
    scale_ = scale;
    return true;
  }

  void try_planting() {
    for (const double threshold : {2.0, 0.75, 0.5, 0.3, 0.1, 0.01, 1e-4}) {
      const Stratum stratum{.planting = Planting::merging(threshold, run_.problem.graph, sampler_)};
      if (!stratum.planting) continue;
      take_if_better(values_of(stratum),
                     stratum.planting->path_worth() * most_paths(run_.problem.network), 1);
    }
  }

  bool try_splitting(double ceiling) {
    Random random(run_.options.seed, 0, 2);
    const Stratum stratum{
        .splitting = Splitting::calibrated(run_.problem.graph, sampler_, random, run_.deadline)};
    if (!stratum.splitting || stratum.splitting->weight() * ceiling < 1e-300) return false;
    const std::vector<double> values = values_of(stratum);
    return std::count_if(values.begin(), values.end(), [](double value) { return value > 0; }) >=
               3 &&
           take_if_better(values, 5 * *std::max_element(values.begin(), values.end()), 2);
  }

  const Run& run_;
  SnapshotSampler sampler_;
  std::unique_ptr<Router> router_;
  double scale_ = 1;
  Moments best_;
};

}  // namespace

Format1Unit format_1_unit(const Run& run) {
  return Format1Pilot(run).find();
}

}  // namespace entcap
