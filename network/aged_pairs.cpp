#include "network/aged_pairs.hpp"

#include <algorithm>
#include <climits>

#include "entcap/question_advice.hpp"
#include "network/link_model.hpp"
#include "network/outcomes.hpp"
#include "network/valuation.hpp"

namespace entcap {
namespace {

/// No uniform number is as small as exp(-this), so a larger hazard is as sure.
constexpr double sure_hazard = 40;

double hazard_of(int channels, double p) {
  return std::min(sure_hazard, -channels * std::log1p(-p));
}

double uniform_of(QuickRandom& random) {
  return static_cast<double>(random() >> 11) * 0x1p-53;
}

PairCounts counts_of_one_slot(const Network& network) {
  std::vector<PairCount> counts;
  counts.reserve(network.links().size());
  for (const Link& link : network.links())
    counts.emplace_back(Link{.p = link.p, .channels = link.channels}, Block());
  return PairCounts(counts);
}

void drop_useless(std::vector<PairGroup>& groups, std::size_t first, double most_noise) {
  const auto is_useless = [&](const PairGroup& group) {
    return group.count == 0 || group.noise > most_noise;
  };
  groups.erase(
      std::remove_if(groups.begin() + static_cast<std::ptrdiff_t>(first), groups.end(), is_useless),
      groups.end());
}

/// One round on the groups from `first` on. `works(chance)` decides each join. The better pairs
/// give the better results, so the order stays.
template <class Works>
void purify_groups(std::vector<PairGroup>& groups, std::size_t first, const Works& works) {
  const std::size_t end = groups.size();
  std::optional<double> waiting;
  const auto join = [&](double one, double other, int joins) {
    if (joins == 0) return;
    const Purified joined(one, other);
    int count = 0;
    for (int i = 0; i < joins; ++i) count += works(joined.chance) ? 1 : 0;
    if (count > 0) groups.push_back({noise_of(std::min(1.0, joined.werner)), count});
  };
  for (std::size_t place = first; place < end; ++place) {
    int count = groups[place].count;
    if (count == 0) continue;
    const double werner = std::exp(-groups[place].noise);
    if (waiting) join(*waiting, werner, 1);
    count -= waiting ? 1 : 0;
    join(werner, werner, count / 2);
    waiting = count % 2 == 1 ? std::optional(werner) : std::nullopt;
  }
  groups.erase(groups.begin() + static_cast<std::ptrdiff_t>(first),
               groups.begin() + static_cast<std::ptrdiff_t>(end));
}

}  // namespace

bool ages_matter(const Question& question) {
  return has_ages(question.block) && depends_on_fidelity(question);
}

Question without_decay(const Question& question) {
  Question fresh{question.network, question.value, {question.block.slots}, question.objective};
  fresh = in_one_slot(fresh);
  for (std::size_t link = 0; link < question.pair_fidelities.size(); ++link) {
    if (!question.pair_fidelities[link].empty())
      fresh.network.set_fidelity(link, question.pair_fidelities[link].front());
  }
  return fresh;
}

std::vector<std::vector<double>> listed_fidelities(const Question& question) {
  if (!question.pair_fidelities.empty()) return question.pair_fidelities;
  const PairAges ages(question);
  std::vector<std::vector<double>> listed(question.network.links().size());
  std::vector<PairGroup> groups;
  for (std::size_t link = 0; link < listed.size(); ++link, groups.clear()) {
    ages.list_all(link, HUGE_VAL, groups);
    for (const PairGroup& group : groups)
      listed[link].insert(listed[link].end(), group.count, fidelity_of(std::exp(-group.noise)));
  }
  return listed;
}

PairAges::PairAges(const Question& question)
    : question_(question),
      slots_(question.block.slots),
      places_(ages_of(question)),
      lifetime_(question.block.lifetime.value_or(HUGE_VAL)),
      decay_(1 / question.block.coherence.value_or(HUGE_VAL)),
      one_slot_(counts_of_one_slot(question.network)) {
  for (const Link& link : question.network.links()) {
    Source& source = sources_.emplace_back(Source{
        link.p, link.channels, noise_of(werner_of(link.fidelity)), link.memories.value_or(INT_MAX),
        can_fill_memories(link, slots_), link.purify, hazard_of(link.channels, link.p)});
    double sum = 0;
    for (int age = 0; std::isfinite(lifetime_) && !source.fills_memories && age < slots_; ++age)
      source.hazards.push_back(sum += hazard_of(link.channels, link.p * survival(age)));
  }
}

PairAges::~PairAges() = default;

double PairAges::hazard_before(const Source& source, int age) const {
  return source.hazards.empty() || age == 0 ? age * source.hazard : source.hazards[age - 1];
}

int PairAges::age_at(const Source& source, double hazard) const {
  if (source.hazards.empty())
    return static_cast<int>(std::min<double>(slots_, hazard / source.hazard));
  return static_cast<int>(std::ranges::upper_bound(source.hazards, hazard) -
                          source.hazards.begin());
}

PairCounts PairAges::chances_up() const {
  std::vector<PairCount> counts;
  counts.reserve(sources_.size());
  for (const Source& source : sources_)
    counts.emplace_back(Link{.p = 0 - std::expm1(-hazard_before(source, slots_))}, Block());
  return PairCounts(counts);
}

void PairAges::draw(std::size_t link, QuickRandom random, double most_noise,
                    std::vector<PairGroup>& groups) const {
  const Source& source = sources_[link];
  const std::size_t first = groups.size();
  // What happens to a pair must not depend on where the list ends.
  QuickRandom later(random());
  draw_made(link, random, most_noise, source.memories, groups);
  if (source.fills_memories || source.rounds > 0) keep(link, later, most_noise, first, groups);
}

/// From one age with a pair to the next, the summed hazard is exponential.
void PairAges::draw_made(std::size_t link, QuickRandom& random, double most_noise, int most_pairs,
                         std::vector<PairGroup>& groups) const {
  const Source& source = sources_[link];
  if (source.rounds > 0) most_noise = HUGE_VAL;
  const double first = -std::log1p(uniform_of(random) * std::expm1(-hazard_before(source, slots_)));
  int age = std::min(slots_ - 1, age_at(source, first));
  while (age < slots_ && noise_at(source, age) <= most_noise && most_pairs > 0) {
    int count = 1;
    if (source.channels > 1 && source.hazards.empty()) {
      count = one_slot_.pairs_if_up(link, uniform_of(random));
    } else if (source.channels > 1) {
      const PairCount aged({.p = source.p * survival(age), .channels = source.channels}, {});
      count = aged.draw_positive(uniform_of(random) * aged.chance_up());
    }
    groups.push_back({noise_at(source, age), count, age});
    most_pairs -= count;
    const double gap = -std::log(1 - uniform_of(random));
    age = std::max(age + 1, age_at(source, hazard_before(source, age + 1) + gap));
  }
}

void PairAges::keep(std::size_t link, QuickRandom& random, double most_noise, std::size_t first,
                    std::vector<PairGroup>& groups) const {
  const Source& source = sources_[link];
  const bool may_lose = std::isfinite(lifetime_) && source.hazards.empty();
  int room = source.memories;
  for (PairGroup& group : std::span(groups).subspan(first)) {
    room -= group.count = std::min(group.count, room);
    for (int pair = may_lose ? group.count : 0; pair > 0; --pair)
      group.count -= uniform_of(random) < survival(group.age) ? 0 : 1;
  }
  for (int round = 0; round < source.rounds; ++round)
    purify_groups(groups, first, [&](double chance) { return uniform_of(random) < chance; });
  drop_useless(groups, first, most_noise);
}

void PairAges::draw_channel(std::size_t link, QuickRandom random, double most_noise,
                            std::vector<PairGroup>& groups) const {
  const Source& source = sources_[link];
  if (source.rounds > 0) most_noise = HUGE_VAL;
  const double hazard = hazard_of(1, source.p);
  for (double next = -1; hazard > 0;) {
    next += 1 + std::floor(-std::log(1 - uniform_of(random)) / hazard);
    if (next >= slots_) return;
    const auto age = static_cast<int>(next);
    if (noise_at(source, age) > most_noise) return;
    if (source.hazards.empty() || uniform_of(random) < survival(age))
      groups.push_back({noise_at(source, age), 1, age});
  }
}

void PairAges::read(std::size_t link, const Snapshot& by_age, double most_noise,
                    std::vector<PairGroup>& groups) const {
  const std::vector<std::vector<double>>& listed = question_.pair_fidelities;
  for (std::size_t place = 0; place < places_; ++place) {
    const int count = by_age[link * places_ + place];
    if (count == 0) continue;
    const auto age = static_cast<int>(place);
    const double noise =
        listed.empty() ? noise_at(sources_[link], age) : noise_of(werner_of(listed[link][place]));
    if (noise > most_noise) return;
    groups.push_back({noise, count, age});
  }
}

void PairAges::list_all(std::size_t link, double most_noise, std::vector<PairGroup>& groups) const {
  const Source& source = sources_[link];
  const std::size_t first = groups.size();
  for (int age = 0, room = source.memories; age < slots_ && room > 0; ++age) {
    if (source.rounds == 0 && noise_at(source, age) > most_noise) break;
    groups.push_back({noise_at(source, age), std::min(room, source.channels), age});
    room -= source.channels;
  }
  for (int round = 0; round < source.rounds; ++round)
    purify_groups(groups, first, [](double) { return true; });
  drop_useless(groups, first, most_noise);
}

/// Up to each age, the mean of the pairs that are kept is at most the memories, and at most the
/// mean of those that are made.
void PairAges::list_means(std::size_t link, double scale, double most_noise,
                          std::vector<PairGroup>& groups) const {
  const Source& source = sources_[link];
  double room = source.memories;
  for (int age = 0; age < slots_ && noise_at(source, age) <= most_noise; ++age) {
    const double kept = std::min(room, source.channels * source.p);
    room -= kept;
    const double mean = scale * kept * survival(age);
    if (mean > 0) groups.push_back({noise_at(source, age), static_cast<int>(mean) + 1, age});
  }
}

const Outcomes* PairAges::outcomes() const {
  std::call_once(listing_outcomes_, [&] {
    if (std::optional<Outcomes> listed = Outcomes::of(question_))
      outcomes_ = std::make_unique<Outcomes>(std::move(*listed));
  });
  return outcomes_.get();
}

Snapshot PairAges::by_age(const LazySnapshot& snapshot) const {
  Snapshot counts(sources_.size() * places_);
  std::vector<PairGroup> groups;
  for (std::size_t link = 0; link < sources_.size(); ++link, groups.clear()) {
    if (!snapshot.is_random()) {
      groups = outcomes()->held[link][snapshot[link]];
    } else if (snapshot[link] > 0) {
      draw(link, snapshot.random_for(link), HUGE_VAL, groups);
    }
    for (const PairGroup& group : groups) counts[link * places_ + group.age] = group.count;
  }
  return counts;
}

}  // namespace entcap
