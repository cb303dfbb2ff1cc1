#include "network/aged_pairs.hpp"

#include <algorithm>

#include "network/valuation.hpp"

namespace entcap {
namespace {

/// No uniform number is as small as exp(-this), so a larger hazard is as sure.
constexpr double sure_hazard = 40;

double hazard_of(int channels, double p) {
  return std::min(sure_hazard, -channels * std::log1p(-p));
}

}  // namespace

bool ages_matter(const Question& question) {
  const auto limited = [&](const Demand& demand) {
    return demand.min_fidelity.value_or(question.value.min_fidelity.value_or(0)) > fidelity_of(0);
  };
  return ages_of(question) > 1 && (question.value.measure != Measure::pairs ||
                                   std::ranges::any_of(question.network.demands(), limited));
}

PairAges::PairAges(const Question& question)
    : slots_(question.block.slots),
      lifetime_(question.block.lifetime.value_or(HUGE_VAL)),
      decay_(1 / question.block.coherence.value_or(HUGE_VAL)),
      one_slot_(PairCounts(question.network)) {
  for (const Link& link : question.network.links()) {
    Source& source =
        sources_.emplace_back(Source{link.p, link.channels, noise_of(werner_of(link.fidelity)),
                                     hazard_of(link.channels, link.p)});
    double sum = 0;
    for (int age = 0; std::isfinite(lifetime_) && age < slots_; ++age)
      source.hazards.push_back(sum += hazard_of(link.channels, chance_at(source, age)));
  }
}

double PairAges::chance_at(const Source& source, int age) const {
  return source.p * std::exp(-age / lifetime_);
}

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

/// From one age with a pair to the next, the summed hazard is exponential.
void PairAges::draw(std::size_t link, QuickRandom random, double most_noise,
                    std::vector<PairGroup>& groups) const {
  const Source& source = sources_[link];
  const auto uniform = [&] { return static_cast<double>(random() >> 11) * 0x1p-53; };
  const double first = -std::log1p(uniform() * std::expm1(-hazard_before(source, slots_)));
  int age = std::min(slots_ - 1, age_at(source, first));
  while (age < slots_ && noise_at(source, age) <= most_noise) {
    int count = 1;
    if (source.channels > 1 && source.hazards.empty()) {
      count = one_slot_.pairs_if_up(link, uniform());
    } else if (source.channels > 1) {
      const PairCount aged({.p = chance_at(source, age), .channels = source.channels}, {});
      count = aged.draw_positive(uniform() * aged.chance_up());
    }
    groups.push_back({noise_at(source, age), count, age});
    age =
        std::max(age + 1, age_at(source, hazard_before(source, age + 1) - std::log(1 - uniform())));
  }
}

void PairAges::draw_channel(std::size_t link, QuickRandom random, double most_noise,
                            std::vector<PairGroup>& groups) const {
  const Source& source = sources_[link];
  const auto uniform = [&] { return static_cast<double>(random() >> 11) * 0x1p-53; };
  const double hazard = hazard_of(1, source.p);
  for (double age = -1; hazard > 0;) {
    age += 1 + std::floor(-std::log(1 - uniform()) / hazard);
    if (age >= slots_ || source.noise + age * decay_ > most_noise) return;
    if (uniform() < std::exp(-age / lifetime_))
      groups.push_back({source.noise + age * decay_, 1, static_cast<int>(age)});
  }
}

void PairAges::read(std::size_t link, const Snapshot& by_age, double most_noise,
                    std::vector<PairGroup>& groups) const {
  const Source& source = sources_[link];
  for (int age = 0; age < slots_ && noise_at(source, age) <= most_noise; ++age) {
    if (const int count = by_age[link * slots_ + age]; count > 0)
      groups.push_back({noise_at(source, age), count, age});
  }
}

void PairAges::list_all(std::size_t link, double most_noise, std::vector<PairGroup>& groups) const {
  const Source& source = sources_[link];
  for (int age = 0; age < slots_ && noise_at(source, age) <= most_noise; ++age)
    groups.push_back({noise_at(source, age), source.channels, age});
}

void PairAges::list_means(std::size_t link, double scale, double most_noise,
                          std::vector<PairGroup>& groups) const {
  const Source& source = sources_[link];
  for (int age = 0; age < slots_ && noise_at(source, age) <= most_noise; ++age) {
    const double mean = scale * source.channels * chance_at(source, age);
    if (mean > 0) groups.push_back({noise_at(source, age), static_cast<int>(mean) + 1, age});
  }
}

}  // namespace entcap
