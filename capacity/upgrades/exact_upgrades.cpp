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

struct Variant {
  Figure* figure;
  /// The figure is `factor` × (the variant's capacity - the network's).
  double factor;
  std::function<void(Network&)> change;
};

void add_sure_pair(Network& network, std::size_t link) {
  network.add_link({network.links()[link].from, network.links()[link].to, 1});
}

void remove_channel(Network& network, std::size_t link) {
  const int channels = network.links()[link].channels;
  channels == 1 ? network.set_p(link, 0) : network.set_channels(link, channels - 1);
}

/// With one channel of a link surely up the capacity is A, and with it down B. Then C = pA + (1-p)B
/// and ∂C/∂p = channels × (A - B). Of A and B, the one farther from C loses fewer digits.
std::vector<Variant> variants_of(const Network& network, Upgrades& result) {
  std::vector<Variant> variants;
  for (LinkUpgrade& upgrade : result.links) {
    const std::size_t i = upgrade.link;
    const Link& link = network.links()[i];
    const bool up = link.p < 0.5;
    variants.push_back(
        {&upgrade.by_p, link.channels / (up ? 1 - link.p : -link.p), [=](Network& n) {
           remove_channel(n, i);
           if (up) add_sure_pair(n, i);
         }});
    variants.push_back({&upgrade.extra_channel, link.p, [=](Network& n) { add_sure_pair(n, i); }});
  }
  for (RepeaterUpgrade& upgrade : result.repeaters) {
    const double q = network.swap_gain(upgrade.node);
    variants.push_back({&upgrade.by_q, 1 / (nudged(q) - q),
                        [q, node = upgrade.node](Network& n) { n.set_q(node, nudged(q)); }});
  }
  return variants;
}

std::optional<double> capacity_of(const Network& variant, const Run& run, Memo& shared,
                                  std::atomic<std::uint64_t>& solved) {
  const Problem problem({variant}, run.options);
  if (!problem.fits_engine()) return std::nullopt;
  // Equal keys mean equal pieces only on one scale.
  std::unique_ptr<Memo> own;
  if (problem.graph.scale.nats != run.problem.graph.scale.nats) {
    own = std::make_unique<Memo>(run.memory(exact_memory) / 8);
  }
  Engine engine(problem.graph.scale, own ? *own : shared, run.deadline);
  const Range value = engine.evaluate(problem.root);
  solved += engine.snapshots_solved();
  return is_settled(value) && !engine.stopped() ? std::optional(value.lower) : std::nullopt;
}

}  // namespace

std::optional<Upgrades> exact_upgrades(const Run& run, bool frugal) {
  const Network& network = run.problem.network;
  Upgrades result{.exact = true};
  for (std::size_t i = 0; i < network.links().size(); ++i) result.links.push_back({i});
  for (const std::size_t node : repeaters_of(network)) result.repeaters.push_back({node});
  const std::vector<Variant> variants = variants_of(network, result);
  const auto count = static_cast<double>(variants.size());

  Memo memo(run.memory(exact_memory));
  Deadline first(run.deadline,
                 frugal ? run.deadline.left() / (1 + memo_saving * count) + 0.02 : Deadline::never);
  const Finding base = run_exact({run.problem, run.options, run.team, first, run.ceiling}, memo);
  if (base.stop != Stop::finished || !is_settled(base.bounds)) return std::nullopt;
  result.capacity.value = base.bounds.lower;

  std::atomic<std::uint64_t> solved = base.snapshots_solved;
  std::uint64_t handed = 0;
  std::size_t done = 0;
  Job job = run.job();
  job.next = [&] { return handed < variants.size() ? std::optional(handed++) : std::nullopt; };
  job.work = [&](std::uint64_t unit, int) -> std::string {
    const Variant& variant = variants[unit];
    Network changed = network;
    variant.change(changed);
    const std::optional<double> value = capacity_of(changed, run, memo, solved);
    if (!value) return "";
    variant.figure->value = std::max(0.0, variant.factor * (*value - result.capacity.value));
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
  return done == variants.size() ? std::optional(result) : std::nullopt;
}

}  // namespace entcap
