#include "exchange/selection.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "entcap/error.hpp"
#include "entcap/mention.hpp"
#include "network/formats/text.hpp"
#include "network/likely_snapshots.hpp"
#include "network/link_model.hpp"
#include "network/outcomes.hpp"
#include "network/sampler.hpp"

namespace entcap {
namespace {

using Visit = std::function<bool(const Snapshot&, double)>;

/// The independent counts that selections go through: the snapshots' own, or the numbers of the
/// links' outcomes.
class Listing {
 public:
  explicit Listing(const Question& question) {
    require_counts(question, "an export of many snapshots");
    if (!ties_ages(question)) {
      own_.emplace(question);
    } else if (ages_.emplace(question).outcomes() == nullptr) {
      throw InputError(
          fmt::format("with {} and {}, a block of {} slots has too many snapshots to select from. "
                      "Export one at a time",
                      mention("memories"), mention("coherence"), question.block.slots));
    }
  }

  const PairCounts& counts() const { return own_ ? *own_ : ages_.value().outcomes()->numbers; }
  Visit translated(const Visit& visit) const {
    if (!ages_) return visit;
    return [&ages = *ages_, &visit](const Snapshot& numbers, double probability) {
      return visit(ages.by_age(LazySnapshot(numbers)), probability);
    };
  }

 private:
  std::optional<PairCounts> own_;
  std::optional<PairAges> ages_;
};

void for_each_draw(const PairCounts& counts, std::uint64_t count, std::uint64_t seed,
                   const Visit& visit) {
  std::vector<CountDistribution> kinds;
  for (const PairCount& kind : counts.kinds()) kinds.push_back(kind.distribution());
  const SnapshotSampler sampler(counts);
  Snapshot snapshot;
  for (std::uint64_t draw = 0; draw < count; ++draw) {
    Random random(seed, draw);
    sampler.draw(random, snapshot);
    double probability = 1;
    for (std::size_t i = 0; i < snapshot.size(); ++i) {
      probability *= kinds[counts.kind_of(i)].chance(snapshot[i]);
    }
    if (!visit(snapshot, probability)) return;
  }
}

}  // namespace

Selection parse_selection(std::string_view text) {
  if (text == "all") return {};
  const std::size_t colon = std::min(text.find(':'), text.size());
  const std::string_view kind = text.substr(0, colon);
  const double count = parse_real(text.substr(std::min(colon + 1, text.size()))).value_or(0);
  if ((kind != "top" && kind != "sample") || !(count >= 1 && count <= 1e18) ||
      count != std::floor(count)) {
    throw InputError(fmt::format(
        "'{}' selects no snapshots; write all, top:K or sample:N, with a whole number from 1",
        text));
  }
  return {kind == "top" ? Selection::Kind::top : Selection::Kind::sample,
          static_cast<std::uint64_t>(count)};
}

std::string to_string(const Selection& selection) {
  if (selection.kind == Selection::Kind::all) return "all";
  return fmt::format("{}:{}", selection.kind == Selection::Kind::top ? "top" : "sample",
                     selection.count);
}

double log10_selected(const Question& question, const Selection& selection) {
  double possible = 0;
  const Listing listing(question);
  const PairCounts& counts = listing.counts();
  for (std::size_t link = 0; link < counts.size(); ++link) {
    const PairCount& count = counts[link];
    // With p = 1, only the pairs that have had to wait can be missing.

    if (count.chance_up() > 0) possible += std::log10(count.most() - count.least() + 1.0);
  }
  if (selection.kind == Selection::Kind::all) return possible;
  const double asked = std::log10(static_cast<double>(selection.count));
  return selection.kind == Selection::Kind::top ? std::min(asked, possible) : asked;
}

void for_each_selected(const Question& question, const Selection& selection, std::uint64_t seed,
                       const Visit& given) {
  const Listing listing(question);
  const Visit visit = listing.translated(given);
  if (selection.kind == Selection::Kind::sample) {
    for_each_draw(listing.counts(), selection.count, seed, visit);
    return;
  }
  const bool all = selection.kind == Selection::Kind::all;
  LikelySnapshots likely{listing.counts()};
  for (std::uint64_t rank = 0; (all || rank < selection.count) && likely.next(); ++rank) {
    if (!visit(likely.snapshot(), likely.probability())) return;
  }
}

}  // namespace entcap
