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

/// A frugal run judges its pace after this share of its time.
constexpr double first_look = 0.1;
/// The variants together take about this share of the time that they would with no memo.
constexpr double memo_saving = 0.25;

/// C is a polynomial in p, so a central difference over this share of p is exact to about its
/// square.
constexpr double p_step = 1e-5;

struct Variant {
  Figure* figure;
  /// The figure gets `factor` × (the variant's capacity - the network's).
  double factor;
  std::function<void(Network&)> change;
  /// Whether it is a variant of with_lenient_limits(), and is compared with that.
  bool lenient = false;
  double capacity = 0;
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

/// In a block a channel tries many times, and C is not linear in its p. Near 0 and 1, it bends over
/// a range of about one over the link's tries.
void add_block_variants(const Link& link, int slots, LinkUpgrade& upgrade,
                        std::vector<Variant>& variants) {
  const std::size_t i = upgrade.link;
  const double bend = std::min(0.01, 1.0 / slots / link.channels);
  const double step = p_step * std::max(std::min(link.p, 1 - link.p), bend);
  const double above = std::min(1.0, link.p + step);
  const double below = std::max(0.0, link.p - step);
  variants.push_back({&upgrade.by_p, 1 / (above - below), [=](Network& n) { n.set_p(i, above); }});
  variants.push_back({&upgrade.by_p, -1 / (above - below), [=](Network& n) { n.set_p(i, below); }});
  variants.push_back(
      {&upgrade.extra_channel, 1, [i, p = link.p](Network& n) { add_channel(n, i, p); }});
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
    asked.block.slots == 1 ? add_slot_variants(link, upgrade, variants)
                           : add_block_variants(link, asked.block.slots, upgrade, variants);
    if (!minds_fidelity) continue;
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

}  // namespace

std::optional<Upgrades> exact_upgrades(const Run& run, const Question& asked, bool frugal) {
  const Network& network = asked.network;
  Upgrades result{.exact = true};
  for (std::size_t i = 0; i < network.links().size(); ++i) result.links.push_back({i});
  for (const std::size_t node : repeaters_of(network)) result.repeaters.push_back({node});
  const std::optional<Question> lenient = with_lenient_limits(asked);
  std::vector<Variant> variants = variants_of(asked, lenient.has_value(), result);
  const auto count = static_cast<double>(variants.size());

  Memo memo(run.memory(exact_memory));
  Deadline first(run.deadline,
                 frugal ? run.deadline.left() / (1 + memo_saving * count) + 0.02 : Deadline::never);
  const Problem simplest(asked, run.options);
  const Finding base = run_exact({simplest, run.options, run.team, first, run.ceiling}, memo);
  if (base.stop != Stop::finished || !is_settled(base.bounds)) return std::nullopt;
  result.capacity.value = base.bounds.lower * (simplest.factor / run.problem.factor);

  std::atomic<std::uint64_t> solved = base.snapshots_solved;
  const std::optional<double> lenient_base =
      lenient ? exact_value(*lenient, run, memo, solved) : result.capacity.value;
  if (!lenient_base) return std::nullopt;
  std::uint64_t handed = 0;
  std::size_t done = 0;
  Job job = run.job();
  job.next = [&] { return handed < variants.size() ? std::optional(handed++) : std::nullopt; };
  job.work = [&](std::uint64_t unit, int) -> std::string {
    Question changed = lenient && variants[unit].lenient ? *lenient : asked;
    variants[unit].change(changed.network);
    const std::optional<double> value = exact_value(changed, run, memo, solved);
    if (!value) return "";
    variants[unit].capacity = *value;
    return "done";
  };
  job.collect = [&](std::uint64_t, const std::string& outcome) {
    outcome.empty() ? run.deadline.cancel() : void(++done);
  };
  job.tick = [&] {
    const double fraction = static_cast<double>(done) / count;
    run.tell({fraction, solved});
    if (frugal && run.deadline.used() > first_look + 1.5 * fraction) run.deadline.cancel();
  };
  run.team.share(job);
  if (done != variants.size()) return std::nullopt;
  for (const Variant& variant : variants)
    variant.figure->value +=
        variant.factor *
        (variant.capacity - (variant.lenient ? *lenient_base : result.capacity.value));
  for (const Variant& variant : variants)
    variant.figure->value = std::max(0.0, variant.figure->value);
  // Less than this is rounding, or the slope of the paths that only the lenient limits admit.
  const double least_jump =
      std::max(1e-9 * result.capacity.value, 1e-3 * (*lenient_base - result.capacity.value));
  for (LinkUpgrade& link : result.links)
    tell_jump_from_slope(link.by_fidelity, link.fidelity_jump, least_jump);
  for (RepeaterUpgrade& repeater : result.repeaters)
    tell_jump_from_slope(repeater.by_swap_quality, repeater.swap_quality_jump, least_jump);
  return result;
}

}  // namespace entcap
