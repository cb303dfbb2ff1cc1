// Each figure is a difference of two exact capacities: the network's, and a variant's. The variants
// share the network's memo, so each solves only the pieces that hold its link or its repeater.
#include <algorithm>
#include <memory>

#include "capacity/exact.hpp"
#include "capacity/factoring/engine.hpp"
#include "capacity/upgrades/parts.hpp"

namespace entcap {
namespace {

using namespace factoring;

/// The variants together take about this share of the time that they would with no memo.
constexpr double memo_saving = 0.25;
/// Seconds. Starting the threads takes some, however small the network.
constexpr double least_for_base = 0.02;

struct Variant {
  Figure* figure;
  /// The figure gets `factor` × (the variant's capacity - the network's).
  double factor;
  std::function<void(Network&)> change;
  /// Whether it is a variant of with_lenient_limits(), and is compared with that.
  bool lenient = false;
  std::optional<double> capacity;
};

void add_channel(Network& network, std::size_t link, double p) {
  Link channel = network.links()[link];
  channel.p = p;
  channel.channels = 1;
  network.add_link(channel);
}

void remove_channel(Network& network, std::size_t link) {
  const int channels = network.links()[link].channels;
  channels == 1 ? network.set_p(link, 0) : network.set_channels(link, channels - 1);
}

/// With one channel of a link surely up the capacity is A, and with it down B. Then C = pA + (1-p)B
/// and ∂C/∂p = channels × (A - B). Of A and B, the one farther from C loses fewer digits.
void add_slot_variants(const Link& link, LinkUpgrade& upgrade, std::vector<Variant>& variants) {
  const std::size_t i = upgrade.link;
  const bool up = link.p < 0.5;
  variants.push_back({&upgrade.by_p, link.channels / (up ? 1 - link.p : -link.p), [=](Network& n) {
                        remove_channel(n, i);
                        if (up) add_channel(n, i, 1);
                      }});
  variants.push_back({&upgrade.extra_channel, link.p, [=](Network& n) { add_channel(n, i, 1); }});
}

void add_link_variants(const Link& link, const Block& block, LinkUpgrade& upgrade,
                       std::vector<Variant>& variants) {
  const std::size_t i = upgrade.link;
  const auto add_with_p = [&](Figure& figure, double factor, double p) {
    variants.push_back({&figure, factor, [=](Network& n) { n.set_p(i, p); }});
  };
  Figure& one_db = upgrade.one_db.emplace();
  if (!has_one_try(link, block) && p_after_one_db(link) > link.p)
    add_with_p(one_db, 1, p_after_one_db(link));
  const bool drops = drops_pairs(link, block);
  if (block.slots == 1 && !drops) return add_slot_variants(link, upgrade, variants);
  for (const auto& [factor, p] : steps_in_p(link, block)) add_with_p(upgrade.by_p, factor, p);
  // A link of its own may go beyond the most channels, but has its own memories.
  variants.push_back({&upgrade.extra_channel, 1, [=](Network& n) {
                        drops ? n.set_channels(i, link.channels + 1) : add_channel(n, i, link.p);
                      }});
}

/// A jump is what a nudge does beyond what it would do under lenient limits.
std::vector<Variant> variants_of(const Question& asked, bool has_limits, Upgrades& result) {
  const Network& network = asked.network;
  const bool minds_fidelity = asked.value.measure != Measure::pairs;
  std::vector<Variant> variants;
  const auto add_slope = [&](Figure& slope, std::optional<Figure>* jump, double from,
                             void (Network::*set)(std::size_t, double), std::size_t index) {
    const double step = nudged(from) - from;
    const auto change = [=](Network& n) { (n.*set)(index, nudged(from)); };
    variants.push_back({&slope, 1 / step, change});
    if (jump != nullptr && has_limits)
      variants.push_back({&jump->emplace(), 1 / step, change, true});
  };
  for (LinkUpgrade& upgrade : result.links) {
    const Link& link = network.links()[upgrade.link];
    add_link_variants(link, asked.block, upgrade, variants);
    if (!has_fidelity_slope(asked, link)) continue;
    add_slope(upgrade.by_fidelity.emplace(), &upgrade.fidelity_jump, link.fidelity,
              &Network::set_fidelity, upgrade.link);
  }
  for (RepeaterUpgrade& upgrade : result.repeaters) {
    add_slope(upgrade.by_q, nullptr, network.swap_gain(upgrade.node), &Network::set_q,
              upgrade.node);
    if (!minds_fidelity) continue;
    add_slope(upgrade.by_swap_quality.emplace(), &upgrade.swap_quality_jump,
              network.nodes()[upgrade.node].swap_quality, &Network::set_swap_quality, upgrade.node);
  }
  return variants;
}

/// On entry `jump` holds the slope under lenient limits. Only one of the two is left.
void tell_jump_from_slope(std::optional<Figure>& slope, std::optional<Figure>& jump, double least) {
  if (!slope || !jump) return;
  jump->value = nudge * (slope->value - jump->value);
  (jump->value > least ? slope : jump).reset();
}

/// On one thread, and in the unit of the run's Problem.
std::optional<double> exact_value(const Question& variant, const Run& run, Memo& shared,
                                  std::atomic<std::uint64_t>& solved) {
  const Problem problem(variant, run.options);
  Range value;
  if (problem.fits_engine()) {
    // Equal keys mean equal pieces only on one scale.
    std::unique_ptr<Memo> own;
    if (problem.graph.scale.nats != run.problem.graph.scale.nats)
      own = std::make_unique<Memo>(run.memory(exact_memory) / 8);
    Engine engine(problem.graph.scale, own ? *own : shared, run.deadline);
    value = engine.evaluate(problem.root);
    solved += engine.snapshots_solved();
    if (engine.stopped()) return std::nullopt;
  } else if (!problem.worthless()) {
    Team alone;
    Deadline deadline(run.deadline, Deadline::never);
    const Finding found = run_exact({problem, {.threads = 1}, alone, deadline}, shared);
    solved += found.snapshots_solved;
    if (found.stop != Stop::finished) return std::nullopt;
    value = found.bounds;
  }
  return is_settled(value) ? std::optional(value.lower * (problem.factor / run.problem.factor))
                           : std::nullopt;
}

class ExactUpgrades final : public UpgradesWay {
 public:
  ExactUpgrades(const Run& run, const Question& asked, double seconds)
      : asked_(asked),
        lenient_(with_lenient_limits(asked)),
        seconds_(seconds),
        memo_(run.memory(exact_memory)) {
    for (std::size_t i = 0; i < asked.network.links().size(); ++i) result_.links.push_back({i});
    for (const std::size_t node : repeaters_of(asked.network)) result_.repeaters.push_back({node});
    variants_ = variants_of(asked, lenient_.has_value(), result_);
  }

  Stop work(const Run& run) override {
    if (!lenient_base_) solve_base(run);
    if (!lenient_base_) return run.deadline.passed() ? Stop::time_limit : Stop::too_large;
    solve_variants(run);
    if (done_ != variants_.size()) return Stop::time_limit;
    conclude(*lenient_base_);
    return Stop::finished;
  }
  bool has_result() const override { return result_.exact; }
  Upgrades result() const override { return result_; }

 private:
  void solve_base(const Run& run) {
    // Even preparing a run can be slow, and that does not look at the clock.
    if (run.deadline.passed()) return;
    const auto has_no_variant = [&](const Link& link) {
      return link.channels == max_channels && drops_pairs(link, asked_.block);
    };
    if (std::ranges::any_of(asked_.network.links(), has_no_variant)) return;
    const double runs = 1 + memo_saving * static_cast<double>(variants_.size());
    Deadline first(run.deadline, seconds_ / runs + least_for_base);
    const Problem simplest(asked_, run.options);
    const Finding base = run_exact({simplest, run.options, run.team, first, run.ceiling}, memo_);
    if (base.stop != Stop::finished || !is_settled(base.bounds)) return;
    result_.capacity.value = base.bounds.lower * (simplest.factor / run.problem.factor);
    solved_ += base.snapshots_solved;
    lenient_base_ = lenient_ ? exact_value(*lenient_, run, memo_, solved_) : result_.capacity.value;
  }

  void solve_variants(const Run& run) {
    std::uint64_t handed = 0;
    Job job = run.job();
    job.next = [&] {
      while (handed < variants_.size() && variants_[handed].capacity) ++handed;
      return handed < variants_.size() ? std::optional(handed++) : std::nullopt;
    };
    job.work = [&](std::uint64_t unit, int) {
      Variant& variant = variants_[unit];
      Question changed = lenient_ && variant.lenient ? *lenient_ : asked_;
      variant.change(changed.network);
      variant.capacity = exact_value(changed, run, memo_, solved_);
      return std::string();
    };
    job.collect = [&](std::uint64_t unit, const std::string&) {
      variants_[unit].capacity ? void(++done_) : run.deadline.cancel();
    };
    // The network itself counts as one variant that is done.
    job.tick = [&] {
      run.tell(
          {static_cast<double>(done_ + 1) / static_cast<double>(variants_.size() + 1), solved_});
    };
    run.team.share(job);
    done_ =
        std::ranges::count_if(variants_, [](const Variant& v) { return v.capacity.has_value(); });
  }

  void conclude(double lenient_base) {
    const double base = result_.capacity.value;
    for (const Variant& variant : variants_) {
      variant.figure->value +=
          variant.factor * (variant.capacity.value_or(0) - (variant.lenient ? lenient_base : base));
    }
    for (const Variant& variant : variants_)
      variant.figure->value = std::max(0.0, variant.figure->value);
    // Less than this is rounding, or the slope of the paths that only the lenient limits admit.
    const double least_jump = std::max(1e-9 * base, 1e-3 * (lenient_base - base));
    for (LinkUpgrade& upgrade : result_.links) {
      tell_jump_from_slope(upgrade.by_fidelity, upgrade.fidelity_jump, least_jump);
      const Link& link = asked_.network.links()[upgrade.link];
      if (has_one_try(link, asked_.block))
        upgrade.one_db = {(p_after_one_db(link) - link.p) * upgrade.by_p.value};
    }
    for (RepeaterUpgrade& repeater : result_.repeaters)
      tell_jump_from_slope(repeater.by_swap_quality, repeater.swap_quality_jump, least_jump);
    result_.exact = true;
  }

  const Question& asked_;
  std::optional<Question> lenient_;
  double seconds_;
  Memo memo_;
  Upgrades result_;
  /// They point into `result_`.
  std::vector<Variant> variants_;
  std::size_t done_ = 0;
  /// The capacity under lenient limits, once that and the network's own are known.
  std::optional<double> lenient_base_;
  std::atomic<std::uint64_t> solved_ = 0;
};

}  // namespace

std::unique_ptr<UpgradesWay> exact_upgrades(const Run& run, const Question& asked, double seconds) {
  return std::make_unique<ExactUpgrades>(run, asked, seconds);
}

}  // namespace entcap
