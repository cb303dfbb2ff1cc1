#include "network/length_advice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <queue>

#include "entcap/mention.hpp"
#include "network/formats/text.hpp"

namespace entcap {
namespace {

/// The p of about 200 km of standard fibre. A unit or a scale is the likely cause of most below it.
constexpr double tiny_p = 1e-4;
/// At a million slots a second, this is less than a pair a minute.
constexpr double tiny_capacity = 1e-8;
/// No fibre is this many times as long as the way between its ends, but one in metres seems so.
constexpr double absurd_detour = 300;

/// A link whose p comes from a length. Those within one site have length 0 at any scale, so they
/// say nothing either way and are left out.
struct Span {
  std::size_t link;
  double length_km;
  double loss_db;
};

std::vector<Span> spans_of(const Network& network, const Description& description,
                           const ReadOptions& options) {
  std::vector<Span> spans;
  std::size_t index = 0;
  for (const LinkEntry& entry : description.links) {
    if (entry.from == entry.to) continue;
    const double length = network.links()[index].length_km.value_or(0);
    if (length > 0 && p_follows_length(entry, options)) {
      spans.push_back(
          {index, length, length * fiber_of(entry, description, options).attenuation_db_per_km});
    }
    ++index;
  }
  return spans;
}

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return values[values.size() / 2];
}

double median_length(const std::vector<Span>& spans) {
  std::vector<double> lengths(spans.size());
  std::ranges::transform(spans, lengths.begin(), &Span::length_km);
  return median(std::move(lengths));
}

std::string way_out(const std::vector<Span>& spans, const Fiber& fiber, bool is_split) {
  const std::string keep = fmt::format(
      "{} lets links try for a block of slots and keep their pairs", mention("slots", "K"));
  if (is_split)
    return fmt::format("{}, and a shorter {} adds more repeaters", keep, mention("split"));
  return fmt::format(
      "{} adds repeaters along the links, and {}. If the lengths are not kilometres, pass {} "
      "({:.1g} makes the median about 10 km)",
      mention("split", "KM"), keep, mention("length_scale"),
      10 * fiber.length_scale / median_length(spans));
}

std::optional<std::string> advice_on_detours(const Network& network,
                                             const std::vector<Span>& spans) {
  std::vector<double> detours;
  for (const Span& span : spans) {
    const Node& from = network.nodes()[network.links()[span.link].from];
    const Node& to = network.nodes()[network.links()[span.link].to];
    const double direct = from.lon && to.lon ? great_circle_km(from, to) : 0;
    if (direct > 0) detours.push_back(span.length_km / direct);
  }
  if (2 * detours.size() <= spans.size() || median(detours) < absurd_detour) return std::nullopt;
  return fmt::format(
      "the lengths are about {:.0f} times the distances between the coordinates. If they are "
      "metres, pass {}",
      median(detours), mention("length_scale", "0.001"));
}

/// The least loss in fibre, in dB, of any path between the end users; infinity if there is no path.
double least_loss(const Network& network, const std::vector<Span>& spans) {
  std::vector<double> loss(network.links().size());
  for (const Span& span : spans) loss[span.link] = span.loss_db;
  std::vector<std::vector<std::size_t>> links_at(network.nodes().size());
  for (std::size_t i = 0; i < loss.size(); ++i) {
    links_at[network.links()[i].from].push_back(i);
    links_at[network.links()[i].to].push_back(i);
  }
  using Reached = std::pair<double, std::size_t>;
  std::priority_queue<Reached, std::vector<Reached>, std::greater<>> queue;
  std::vector<bool> is_settled(network.nodes().size());
  for (queue.emplace(0, network.source()); !queue.empty();) {
    const auto [so_far, node] = queue.top();
    queue.pop();
    if (node == network.target()) return so_far;
    if (is_settled[node]) continue;
    is_settled[node] = true;
    for (const std::size_t link : links_at[node]) {
      queue.emplace(so_far + loss[link], network.links()[link].other(node));
    }
  }
  return std::numeric_limits<double>::infinity();
}

}  // namespace

std::optional<std::string> advice_on_lengths(const Network& network, const Description& description,
                                             const ReadOptions& options) {
  const std::vector<Span> spans = spans_of(network, description, options);
  const Fiber fiber = fiber_of(description, options);
  if (fiber.length_scale == 1) {
    if (auto advice = advice_on_detours(network, spans)) return advice;
  }
  const auto is_tiny = [&](const Span& span) {
    // Where the heralding or the efficiency is to blame, no length is.
    return network.links()[span.link].p < tiny_p * fiber.p_at_loss(0);
  };
  const std::size_t tiny = std::ranges::count_if(spans, is_tiny);
  if (tiny == 0 || 4 * tiny < 3 * spans.size()) return std::nullopt;
  return fmt::format("{} of {} {} p below {}, as the median length is {:.4g} km. {}", tiny,
                     count_of(network.links().size(), "link"), tiny == 1 ? "has" : "have", tiny_p,
                     median_length(spans), way_out(spans, fiber, options.split_km.has_value()));
}

std::optional<std::string> advice_on_capacity(double capacity, const Network& network,
                                              const Description& description,
                                              const ReadOptions& options) {
  if (capacity >= tiny_capacity || advice_on_lengths(network, description, options)) {
    return std::nullopt;
  }
  const std::vector<Span> spans = spans_of(network, description, options);
  const double loss_db = least_loss(network, spans);
  // The lengths are to blame if they account for half of the decibels that the capacity is below 1.
  const double below_one_db =
      -10 * std::log10(std::max(capacity, std::numeric_limits<double>::min()));
  if (std::isinf(loss_db) || 2 * loss_db < below_one_db) return std::nullopt;
  return fmt::format(
      "the capacity is next to nothing, as every path loses {:.0f} dB or more in its fibre, and "
      "the "
      "median link is {:.4g} km long. {}",
      loss_db, median_length(spans),
      way_out(spans, fiber_of(description, options), options.split_km.has_value()));
}

}  // namespace entcap
