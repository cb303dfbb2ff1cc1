// A search by halving. Each value gets an exact run, or estimates that narrow until their interval
// lies on one side of the wanted capacity.
//
// It needs a capacity that never falls as the value gets more demanding. That holds with memories
// and purification too: more tries, memories or time leave a link's k-th best pair no worse, for
// every k, and a join's chance and result both rise with either of its pairs.
#include "entcap/planning.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "capacity/total.hpp"
#include "entcap/error.hpp"
#include "entcap/mention.hpp"
#include "entcap/methods.hpp"
#include "entcap/question_advice.hpp"

namespace entcap {
namespace {

/// A search takes tens of runs, so it gets several times what one capacity does.
constexpr double default_seconds = 60;
/// Of the time limit. A search takes some 30 values, which may then have half of it.
constexpr double for_an_exact_run = 1.0 / 60;
/// Of what is left. Only the last few values lie near enough to the answer to use it up.
constexpr double for_one_value = 0.3;
/// This tells most values from the wanted capacity, and takes next to no samples.
constexpr double first_gap = 0.2;
/// Whole channels lie far apart, so it pays to tell them apart at any cost.
constexpr double least_gap_for_channels = 1e-4;
/// No hardware is specified more closely than these.
constexpr double least_gap_for_reals = 2e-3;
constexpr double real_tolerance = 1e-6;
/// An exact capacity within this share of the wanted one is taken to equal it.
constexpr double tie = 1e-12;
/// Any link has p = 0 at this scale.
constexpr double largest_length_scale = 1e9;
/// In slots. Nothing of a pair outlasts one slot at the first, and no block feels the second.
constexpr double shortest_time = 1e-3;
constexpr double longest_time = 1e18;

enum class Judgement { reaches, falls_short, unclear };

/// The number with the fewest digits near the middle, so that what is printed is what was tried.
double round_between(double a, double b) {
  const double middle = (a + b) / 2;
  for (int digits = 1; digits < 16; ++digits) {
    const double shorter = std::stod(fmt::format("{:.{}g}", middle, digits));
    if (std::abs(shorter - middle) < std::abs(b - a) / 6) return shorter;
  }
  return middle;
}

std::string mention_of(Varied varied) {
  return mention(varied == Varied::length_scale ? "length_scale" : name_of(varied));
}

void check_plan(const ReadOptions& read, const PlanOptions& options) {
  const CapacityOptions& how = options.capacity;
  check_options(how);
  if (!(options.reach > 0) || !std::isfinite(options.reach))
    throw InputError("the capacity to reach must be a number above 0");
  if (how.policy != Policy::optimal || !how.checkpoint.empty() || how.team != nullptr ||
      how.samples || how.method == Method::enumerate || how.method == Method::most_likely) {
    throw InputError(
        "a plan takes the method auto, exact, bounds or sample, and no policy, checkpoint, team "
        "or number of samples");
  }
  const bool given[] = {read.channels.has_value(),
                        read.length_scale.has_value(),
                        read.efficiency.has_value(),
                        read.p.has_value(),
                        read.q.has_value(),
                        read.fidelity.has_value(),
                        read.memories.has_value(),
                        options.block.lifetime || options.block.lifetime_seconds,
                        options.block.coherence || options.block.coherence_seconds};
  if (given[static_cast<int>(options.vary)])
    throw InputError(
        fmt::format("{} is what the plan varies, so it cannot be set", mention_of(options.vary)));
  if (options.vary == Varied::length_scale && read.split_km) {
    throw InputError(
        fmt::format("a plan cannot vary the length scale under {}, since a longer link may get "
                    "more repeaters and do better. Convert the network with it first",
                    mention("split")));
  }
  if (options.vary == Varied::length_scale && options.block.has_auto_slot_time) {
    throw InputError(
        fmt::format("a plan cannot vary the length scale under {}, since the capacity to reach is "
                    "per slot. Give the slot time in seconds",
                    mention("slot_time", "auto")));
  }
}

class Planner {
 public:
  Planner(const NetworkSource& source, const ReadOptions& read, const PlanOptions& options)
      : source_(source),
        read_(read),
        options_(options),
        limit_(options.capacity.time_limit.value_or(default_seconds)),
        scheduler_(options.capacity, limit_),
        tries_exact_(options.capacity.method == Method::automatic) {}

  Requirement find() {
    if (options_.vary == Varied::memories) most_whole_ = most_pairs_made();
    check_effect();
    bracket();
    for (std::optional<double> next = next_value(); next && !deadline_.passed();
         next = next_value())
      try_value(*next);
    const auto is_certain = [&](const std::optional<PlanPoint>& point) {
      return !point || by_bounds(point->result) != Judgement::unclear;
    };
    found_.impossible = found_.falls_short && found_.falls_short->value == hardest();
    found_.settled =
        found_.impossible ||
        (found_.reached && (found_.reached->value == easiest() ||
                            (found_.falls_short &&
                             are_neighbours(found_.reached->value, found_.falls_short->value))));
    found_.certain = is_certain(found_.reached) && is_certain(found_.falls_short);
    found_.stop = found_.settled                   ? Stop::finished
                  : deadline_.interrupted()        ? Stop::interrupted
                  : deadline_.passed() || ran_out_ ? Stop::time_limit
                                                   : obstacle_;
    found_.question = question_at(found_.reached ? found_.reached->value : hardest());
    found_.seconds = deadline_.elapsed();
    return found_;
  }

 private:
  bool is_whole() const {
    return options_.vary == Varied::channels || options_.vary == Varied::memories;
  }
  bool is_time() const {
    return options_.vary == Varied::lifetime || options_.vary == Varied::coherence;
  }
  bool is_length() const { return options_.vary == Varied::length_scale; }
  /// The least and the most demanding value.
  double easiest() const {
    return is_whole()                          ? 1
           : is_length()                       ? largest_length_scale
           : is_time()                         ? shortest_time
           : options_.vary == Varied::fidelity ? 0.25
                                               : 0;
  }
  double hardest() const {
    return is_whole() ? most_whole_ : is_length() ? 0 : is_time() ? longest_time : 1;
  }
  /// By any link in a block. More memories would stay empty.
  int most_pairs_made() const {
    const Question question = question_at(1);
    int channels = 1;
    for (const Link& link : question.network.links()) channels = std::max(channels, link.channels);
    return channels * question.block.slots;
  }
  bool is_harder(double a, double b) const { return is_length() ? a < b : a > b; }
  bool are_neighbours(double a, double b) const {
    return std::abs(a - b) <= (is_whole() ? 1 : std::max(1e-300, real_tolerance * std::max(a, b)));
  }

  Question question_at(double value, bool warn = false) const {
    ReadOptions read = read_;
    read.warn = nullptr;
    if (warn && read_.warn) {
      // What is varied may well be idle at this one value.
      read.warn = [this](const std::string& text) {
        if (!text.starts_with(mention_of(options_.vary))) read_.warn(text);
      };
    }
    Block block = options_.block;
    if (options_.vary == Varied::lifetime) block.lifetime = value;
    if (options_.vary == Varied::coherence) block.coherence = value;
    if (options_.vary == Varied::memories) read.memories = static_cast<int>(value);
    if (options_.vary == Varied::channels) read.channels = static_cast<int>(value);
    if (is_length()) read.length_scale = value;
    if (options_.vary == Varied::efficiency) read.efficiency = value;
    if (options_.vary == Varied::p) read.p = value;
    if (options_.vary == Varied::q) read.q = value;
    if (options_.vary == Varied::fidelity) read.fidelity = value;
    return source_.question(read, options_.value, block, options_.objective);
  }

  void check_effect() const {
    if (is_time() && options_.block.slots == 1) {
      throw InputError(
          fmt::format("{} has no effect without {}: in a block of one slot, no pair waits",
                      mention_of(options_.vary), mention("slots")));
    }
    if (options_.vary == Varied::memories && most_whole_ == 1) {
      throw InputError(
          fmt::format("{} has no effect where a link makes one pair at most: pass {} or {}",
                      mention("memories"), mention("slots"), mention("channels")));
    }
    const bool is_noise = options_.vary == Varied::fidelity || options_.vary == Varied::coherence;
    if (is_noise && !depends_on_fidelity(question_at(0.5))) {
      throw InputError(fmt::format("the {} has no effect on a count of pairs: pass {} or {}",
                                   is_time() ? "coherence time" : "fidelity", mention("measure"),
                                   mention("min_fidelity")));
    }
    if (is_length() || options_.vary == Varied::efficiency) {
      const Network some = question_at(1).network;
      const Network other = question_at(0).network;
      if (std::ranges::equal(some.links(), other.links(), {}, &Link::p, &Link::p)) {
        throw InputError(
            fmt::format("{} has no effect: no link's p comes from its length; vary p instead",
                        name_of(options_.vary)));
      }
    }
    // A small scale keeps the advice on lengths quiet, which the plan is about to follow.
    question_at(is_length() ? 1e-9 : hardest(), true);
  }

  /// Counts, lengths and times grow from 1, since large values are slow to compute or beside the
  /// point.
  void bracket() {
    if (!is_whole() && try_value(hardest()) != Judgement::reaches) return;
    if (!is_whole() && !is_length() && (try_value(easiest()) == Judgement::reaches || !is_time()))
      return;
    const double last = is_length() ? easiest() : hardest();
    const Judgement wanted = is_length() ? Judgement::falls_short : Judgement::reaches;
    double value = 1;
    while (!deadline_.passed() && try_value(value) != wanted && value < last)
      value = std::min(last, (is_whole() ? 2 : 10) * value);
  }

  /// Halves the wider of the stretches on either side of the unclear values, for as long as that
  /// tells something new.
  std::optional<double> next_value() const {
    if (!found_.reached || !found_.falls_short) return std::nullopt;
    const auto [low, high] = std::minmax(found_.reached->value, found_.falls_short->value);
    std::vector<double> inside;
    std::ranges::copy_if(
        unclear_, std::back_inserter(inside),
        [from = low, to = high](double value) { return from < value && value < to; });
    std::pair stretch{low, high};
    if (!inside.empty()) {
      const auto [first, last] = std::ranges::minmax(inside);
      stretch = first - low > high - last ? std::pair{low, first} : std::pair{last, high};
      if (!is_whole() && stretch.second - stretch.first <= last - first) return std::nullopt;
    }
    if (are_neighbours(stretch.first, stretch.second)) return std::nullopt;
    if (is_whole()) return std::floor((stretch.first + stretch.second) / 2);
    return stretch.first == 0 && stretch.second < 0.1
               ? round_between(0, stretch.second / 5)
               : round_between(stretch.first, stretch.second);
  }

  Judgement by_bounds(const CapacityResult& result) const {
    const double reach = options_.reach;
    if (result.exact)
      return result.capacity >= reach * (1 - tie) ? Judgement::reaches : Judgement::falls_short;
    return result.lower >= reach  ? Judgement::reaches
           : result.upper < reach ? Judgement::falls_short
                                  : Judgement::unclear;
  }

  Judgement verdict_on(const CapacityResult& result) const {
    if (by_bounds(result) != Judgement::unclear || !result.interval) return by_bounds(result);
    return result.interval->low >= options_.reach   ? Judgement::reaches
           : result.interval->high < options_.reach ? Judgement::falls_short
                                                    : Judgement::unclear;
  }

  /// The k-th estimate may miss with a share 1 / (k (k + 1)) of the whole chance, and those add up
  /// to 1. Each has its own seed, as the values that are tried depend on the samples before.
  CapacityResult run(const Turn& turn, const Question& question, Method method,
                     std::optional<double> gap = {}) {
    CapacityOptions how = options_.capacity;
    how.method = method;

    how.gap = gap;
    if (method == Method::sample) {
      const auto k = static_cast<double>(++estimates_);
      how.confidence = 1 - (1 - how.confidence) / (k * (k + 1));
      if (how.risk) *how.risk /= k * (k + 1);
      how.seed += estimates_ << 32;
    }
    ++found_.runs;
    return capacity_in(turn, question, how);
  }

  CapacityResult narrow_down(const Question& question) {
    const Method method = options_.capacity.method;
    const double least_gap = std::max(
        1e-9,
        options_.capacity.gap.value_or(is_whole() ? least_gap_for_channels : least_gap_for_reals));
    CapacityResult result;
    const Ways::Way exact = [&](const Turn& turn) {
      result = run(turn, question, Method::exact);
      tries_exact_ = result.exact;
      return verdict_on(result) != Judgement::unclear ? Stop::finished : result.stop;
    };
    const Ways::Way estimate = [&](const Turn& turn) {
      for (double gap = std::max(first_gap, least_gap);; gap = std::max(least_gap, gap / 3)) {
        result = run(turn, question, method == Method::bounds ? method : Method::sample, gap);
        if (verdict_on(result) != Judgement::unclear || gap == least_gap ||
            result.stop != Stop::gap)
          return result.stop;
      }
    };
    const double share = method == Method::exact ? 1 : for_one_value;
    scheduler_.give(share * deadline_.left(), [&](const Turn& turn) {
      const Turn shown{turn.deadline, [&](const Progress& progress) {
                         turn.report({deadline_.used(), progress.snapshots_solved});
                       }};
      if (method == Method::exact) return exact(shown);
      return Scheduler(shown).choose(
          {.exact = tries_exact_ ? exact : nullptr,
           .sample = estimate,
           .most_for_exact = for_an_exact_run * std::min(limit_, default_long_limit)});
    });
    return result;
  }

  Judgement try_value(double value) {
    CapacityResult result = narrow_down(question_at(value));
    const Judgement verdict = verdict_on(result);
    if (verdict == Judgement::unclear) {
      unclear_.push_back(value);
      ran_out_ = ran_out_ || result.stop == Stop::time_limit;
      if (result.stop != Stop::gap && result.stop != Stop::time_limit) obstacle_ = result.stop;
    } else if (verdict == Judgement::reaches) {
      if (!found_.reached || is_harder(found_.reached->value, value))
        found_.reached = {value, std::move(result)};
    } else if (!found_.falls_short || is_harder(value, found_.falls_short->value)) {
      found_.falls_short = {value, std::move(result)};
    }
    return verdict;
  }

  const NetworkSource& source_;
  const ReadOptions& read_;
  const PlanOptions& options_;
  int most_whole_ = std::max(1, max_channels / std::max(1, options_.block.slots));
  double limit_;
  Scheduler scheduler_;
  const Deadline& deadline_ = scheduler_.deadline();
  /// Until an exact run has failed.
  bool tries_exact_;
  bool ran_out_ = false;
  /// What else left a value unclear.
  Stop obstacle_ = Stop::gap;
  std::uint64_t estimates_ = 0;
  std::vector<double> unclear_;
  Requirement found_;
};

}  // namespace

const std::vector<std::string>& names_of_varied() {
  static const std::vector<std::string> names{"channels", "length-scale", "efficiency", "p",
                                              "q",        "fidelity",     "memories",   "lifetime",
                                              "coherence"};
  return names;
}

std::string_view name_of(Varied varied) {
  return names_of_varied()[static_cast<std::size_t>(varied)];
}

Requirement plan(const NetworkSource& source, const ReadOptions& read, const PlanOptions& options) {
  check_plan(read, options);
  return Planner(source, read, options).find();
}

}  // namespace entcap
