#include "entcap/question_advice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <climits>
#include <cmath>
#include <utility>

#include "entcap/mention.hpp"
#include "network/formats/text.hpp"
#include "network/link_model.hpp"
#include "network/valuation.hpp"

namespace entcap {
namespace {

/// The most demands that get a warning of their own.
constexpr std::size_t most_explained = 8;

/// Entry h is the highest Werner parameter of the demand's paths of h links or fewer, or -1 if
/// there is none. More links than the last entry's gain nothing. This is Bellman and Ford's method:
/// no factor exceeds 1, so a walk that repeats a node never beats the path within it.
std::vector<double> best_werner_by_hops(const Network& network, const Demand& demand) {
  std::vector<std::vector<const Link*>> links_at(network.nodes().size());
  for (const Link& link : network.links()) {
    if (link.p == 0) continue;
    links_at[link.from].push_back(&link);
    links_at[link.to].push_back(&link);
  }
  std::vector<double> best(network.nodes().size(), -1);
  best[demand.source] = 1;
  std::vector<double> by_hops{-1};
  std::vector<std::pair<std::size_t, double>> leaving{{demand.source, 1}};
  while (!leaving.empty()) {
    std::vector<std::size_t> improved;
    for (const auto& [node, so_far] : leaving) {
      for (const Link* link : links_at[node]) {
        const double werner = so_far * werner_of(purified_fidelity(*link));
        if (werner <= best[link->other(node)]) continue;
        best[link->other(node)] = werner;
        improved.push_back(link->other(node));
      }
    }
    by_hops.push_back(best[demand.target]);
    std::ranges::sort(improved);
    improved.erase(std::unique(improved.begin(), improved.end()), improved.end());
    leaving.clear();
    for (const std::size_t node : improved) {
      if (node == demand.target || network.swap_gain(node) == 0) continue;
      leaving.emplace_back(node, best[node] * network.nodes()[node].swap_quality);
    }
  }
  return by_hops;
}

double best_within(const std::vector<double>& by_hops, int max_hops) {
  return by_hops[std::min(static_cast<std::size_t>(std::max(max_hops, 0)), by_hops.size() - 1)];
}

/// The fewest links of a path whose Werner parameter passes `test`, which some path's must.
template <class Test>
std::size_t fewest_hops(const std::vector<double>& by_hops, const Test& test) {
  const auto passes = [&](double werner) { return werner >= 0 && test(werner); };
  return std::ranges::find_if(by_hops, passes) - by_hops.begin();
}

/// The Werner parameter at which `counts` turns true, if it ever does.
template <class Test>
std::optional<double> threshold_of(const Test& counts) {
  if (!counts(1)) return std::nullopt;
  double low = 0;
  double high = 1;
  for (int step = 0; step < 60; ++step) {
    const double middle = (low + high) / 2;
    (counts(middle) ? high : low) = middle;
  }
  return high;
}

/// Such as "fidelity 0.81, and the least allowed is 0.9".
std::string shortfall(double fidelity, std::optional<double> needed, double least_allowed,
                      Measure measure) {
  if (!needed) return fmt::format("fidelity {:.6g}, and the measure is 0 even at 1", fidelity);
  const bool is_limit = *needed <= least_allowed;
  const double bar = is_limit ? least_allowed : *needed;
  const int digits = bar - fidelity > 1e-5 ? 6 : 13;
  return fmt::format(
      "fidelity {0:.{1}g}, and {2} {3:.{1}g}", fidelity, digits,
      is_limit ? "the least allowed is" : fmt::format("{} needs more than", name_of(measure)), bar);
}

std::optional<std::string> explain(const Question& question, const Valuation& valuation,
                                   std::size_t index) {
  const Network& network = question.network;
  const Demand& demand = network.demands().at(index);
  const int limit = demand.max_hops.value_or(question.value.max_hops.value_or(INT_MAX));
  const auto counts = [&](double werner) {
    return werner >= 0 && valuation.quality(index, {.werner = werner}) > 0;
  };
  if (limit == INT_MAX && counts(0)) return std::nullopt;
  const std::vector<double> by_hops = best_werner_by_hops(network, demand);
  const double best = by_hops.back();
  const double allowed = best_within(by_hops, limit);
  if (best < 0 || counts(allowed)) return std::nullopt;

  const auto short_of = [&](double werner) {
    const std::optional<double> needed = threshold_of(counts);
    return shortfall(fidelity_of(werner), needed ? std::optional(fidelity_of(*needed)) : needed,
                     demand.min_fidelity.value_or(question.value.min_fidelity.value_or(0)),
                     question.value.measure);
  };
  const std::string opening =
      fmt::format("no path between {} and {} is {} enough, so {} is 0",
                  in_quotes(network.nodes()[demand.source].id),
                  in_quotes(network.nodes()[demand.target].id), allowed < 0 ? "short" : "good",
                  network.demands().size() == 1 ? "the capacity" : "their rate");
  if (allowed < 0) {
    return fmt::format(
        "{}: the hop limit is {}, and the shortest path has {}{}", opening, limit,
        count_of(fewest_hops(by_hops, [](double) { return true; }), "link"),
        counts(best) ? "" : ". Besides, the best of all paths has " + short_of(best));
  }
  if (allowed == best) return fmt::format("{}: the best path has {}", opening, short_of(best));
  const std::string within = fmt::format("{}: the best path of at most {} has {}", opening,
                                         count_of(limit, "link"), short_of(allowed));
  if (!counts(best)) {
    return fmt::format("{}. The best of all paths has only {:.6g}", within, fidelity_of(best));
  }
  const std::size_t enough = fewest_hops(by_hops, counts);
  return fmt::format("{}. The hop limit is the cause: a path of {} has {:.6g}", within,
                     count_of(enough, "link"), fidelity_of(by_hops[enough]));
}

bool values_fidelity(const Question& question) {
  const auto has_limit = [&](const Demand& demand) {
    return demand.min_fidelity.value_or(question.value.min_fidelity.value_or(0)) > 0.25;
  };
  return question.value.measure != Measure::pairs ||
         std::ranges::any_of(question.network.demands(), has_limit);
}

std::vector<std::string> idle_settings(const Question& question) {
  std::vector<std::string> warnings;
  const auto report = [&](bool is_idle, const std::string& setting, const std::string& cause) {
    if (is_idle) warnings.push_back(fmt::format("{} has no effect{}", setting, cause));
  };
  const Block& block = question.block;
  const std::string no_wait =
      " without " + mention("slots") + ": in a block of one slot, no pair waits";
  report(block.lifetime && block.slots == 1, mention("lifetime"), no_wait);
  report(block.coherence && block.slots == 1, mention("coherence"), no_wait);
  report(block.coherence && block.slots > 1 && !depends_on_fidelity(question), mention("coherence"),
         fmt::format(" on a count of pairs: pass {} or {}, or {} if pairs are lost",
                     mention("measure"), mention("min_fidelity"), mention("lifetime")));
  const std::vector<Link>& links = question.network.links();
  const auto fills = [&](const Link& link) { return can_fill_memories(link, block.slots); };
  report(std::ranges::any_of(links, [](const Link& link) { return link.memories.has_value(); }) &&
             std::ranges::none_of(links, fills),
         mention("memories"),
         fmt::format(": no link can make more pairs than it keeps, in {}",
                     count_of(block.slots, "slot")));
  const auto emptied = std::ranges::count_if(
      links, [&](const Link& link) { return most_pairs_left(link, block.slots) == 0; });
  if (emptied > 0) {
    warnings.push_back(fmt::format(
        "{} leaves no pair on {} of {}: R rounds need 2^R pairs, so as many {} and {} × {}",
        mention("purify"), emptied, count_of(links.size(), "link"), mention("memories"),
        mention("channels"), mention("slots")));
  }
  if (purifies(question.network) && !values_fidelity(question)) {
    warnings.push_back(
        fmt::format("{} only lowers a count of pairs: pass {} or {} to see what it gains",
                    mention("purify"), mention("measure"), mention("min_fidelity")));
  }
  const std::vector<Demand>& demands = question.network.demands();
  const auto all_have = [&](auto member) {
    return std::ranges::all_of(demands, [&](const Demand& d) { return (d.*member).has_value(); });
  };
  const char* outranked = ": every demand has a limit of its own";
  report(question.value.min_fidelity && all_have(&Demand::min_fidelity), mention("min_fidelity"),
         outranked);
  report(question.value.max_hops && all_have(&Demand::max_hops), mention("max_hops"), outranked);
  report(question.objective == Objective::fair && demands.size() == 1 && demands[0].weight == 1,
         mention("objective", "fair"), " with one demand");
  return warnings;
}

}  // namespace

bool depends_on_fidelity(const Question& question) {
  return values_fidelity(question) || purifies(question.network);
}

std::optional<BestFidelity> best_fidelity(const Network& network, std::size_t demand,
                                          std::optional<int> max_hops) {
  const std::vector<double> by_hops = best_werner_by_hops(network, network.demands().at(demand));
  const double best = best_within(by_hops, max_hops.value_or(INT_MAX));
  if (best < 0) return std::nullopt;
  const std::size_t hops = fewest_hops(by_hops, [best](double werner) { return werner == best; });
  return BestFidelity{fidelity_of(best), static_cast<int>(hops)};
}

std::optional<std::string> why_no_path_counts(const Question& question, std::size_t demand) {
  return explain(question, Valuation(question.network, question.value), demand);
}

std::vector<std::string> warnings_about(const Question& question, bool fidelity_is_given) {
  std::vector<std::string> warnings = idle_settings(question);
  const auto is_perfect = [](const Link& link) { return link.fidelity == 1; };
  if (!fidelity_is_given && depends_on_fidelity(question) &&
      std::ranges::all_of(question.network.links(), is_perfect)) {
    const Measure measure = question.value.measure;
    warnings.push_back(
        fmt::format("{} depends on the links' fidelity, but none is given, so every new pair "
                    "counts as perfect. "
                    "Give `fidelity` in the file, or pass {}",
                    !values_fidelity(question)  ? "purification"
                    : measure == Measure::pairs ? "a least fidelity"
                                                : fmt::format("the measure {}", name_of(measure)),
                    mention("fidelity", "F")));
  }
  const Valuation valuation(question.network, question.value);
  std::size_t starved = 0;
  for (std::size_t demand = 0; demand < valuation.demands(); ++demand) {
    std::optional<std::string> reason = explain(question, valuation, demand);
    if (reason && ++starved <= most_explained) warnings.push_back(std::move(*reason));
  }
  if (starved > most_explained) {
    warnings.push_back(fmt::format("no path is good or short enough for {} either",
                                   count_of(starved - most_explained, "further demand")));
  }
  return warnings;
}

}  // namespace entcap
