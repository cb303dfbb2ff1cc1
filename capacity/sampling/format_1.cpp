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
    Planting::Scratch scratch;
    for (std::size_t i = 0; i < size && !run_.deadline.passed(); ++i) {
      Random random(run_.options.seed, i, 1);
      Snapshot snapshot(sampler_.links(), undrawn);
      // That release drew every link, in order.
      const auto completed = [&] {
        Snapshot whole = snapshot;
        for (std::size_t link = 0; link < whole.size(); ++link) {
          if (whole[link] == undrawn) whole[link] = sampler_.pairs(link, random.uniform());
        }
        return whole;
      };
      const auto add = [&](const Snapshot& whole, double weight) {
        Effort no_steps;
        values[i] += weight * router_->value(whole, no_steps).lower;
      };
      if (const std::optional<Splitting>& splitting = stratum.splitting) {
        splitting->draw(sampler_, random, snapshot, [&] { add(completed(), splitting->weight()); });
      } else if (!stratum.planting) {
        add(completed(), 1);
      } else if (const double weight = stratum.planting->draw_path(random, scratch); weight > 0) {
        snapshot = completed();
        for (const int arc : scratch.planted) {
          if (snapshot[arc >> 1] == 0)
            snapshot[arc >> 1] = sampler_.pairs_if_up(arc >> 1, random.uniform());
        }
        if (stratum.planting->counts_in(LazySnapshot(snapshot), scratch)) add(snapshot, weight);
      }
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
