#include "entcap/snapshot_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <sstream>

#include "entcap/error.hpp"
#include "network/aged_pairs.hpp"
#include "network/formats/text.hpp"
#include "network/valuation.hpp"

namespace entcap {
namespace {

/// Every link has `ages` counts.
Snapshot parse_counts(const std::string& typed, const std::string& setting, std::size_t ages) {
  Snapshot snapshot;
  std::istringstream fields(typed.empty() ? "" : typed + ',');
  for (std::string field; std::getline(fields, field, ',');) {
    const std::string_view digits = trimmed(field);
    const char* last = digits.data() + digits.size();
    const auto [end, code] = std::from_chars(digits.data(), last, snapshot.emplace_back());
    if (code != std::errc() || end != last) {
      throw InputError(
          fmt::format("{} needs whole numbers of pairs between commas, but has {} for link {}",
                      setting, in_quotes(digits), (snapshot.size() - 1) / ages));
    }
  }
  return snapshot;
}

/// Turns the slashes between a link's ages into commas, once it is clear that each link has them
/// all.
std::string without_slashes(std::string typed, const std::string& setting, std::size_t ages) {
  if (typed.find('/') == std::string::npos) return typed;
  std::istringstream fields(typed + ',');
  std::size_t link = 0;
  for (std::string field; std::getline(fields, field, ','); ++link) {
    if (static_cast<std::size_t>(std::ranges::count(field, '/')) + 1 == ages) continue;
    throw InputError(
        fmt::format("{} needs {} counts for each link, one for each age, but has {} for link {}",
                    setting, ages, in_quotes(trimmed(field)), link));
  }
  std::ranges::replace(typed, '/', ',');
  return typed;
}

}  // namespace

Snapshot parse_snapshot(const std::string& typed, const std::string& setting) {
  return parse_counts(typed, setting, 1);
}

Snapshot parse_snapshot_of(const Question& question, const std::string& typed,
                           const std::string& setting) {
  if (lists_fidelities(question)) {
    throw InputError(
        fmt::format("{} lists fidelities for this question, so it needs take_snapshot()", setting));
  }
  const std::size_t ages = ages_of(question);
  if (ages == 1) {
    Snapshot snapshot = parse_snapshot(typed, setting);
    in_one_slot(question).network.validate(snapshot);
    return snapshot;
  }
  const Network& network = question.network;
  Snapshot snapshot = parse_counts(without_slashes(typed, setting, ages), setting, ages);
  if (snapshot.size() != ages * network.links().size()) {
    throw InputError(
        fmt::format("{} has {}, but needs {}: with a coherence time, each of the {} has one for "
                    "each of {} ages. "
                    "Write a link's counts youngest first, with slashes between them",
                    setting, count_of(snapshot.size(), "count"), ages * network.links().size(),
                    count_of(network.links().size(), "link"), ages));
  }
  for (std::size_t i = 0; i < snapshot.size(); ++i) {
    const Link& link = network.links()[i / ages];
    if (snapshot[i] >= 0 && snapshot[i] <= link.channels) continue;
    throw InputError(fmt::format(
        "{} puts {} pairs of age {} on link {} ({} - {}), which holds 0 to {} of each age", setting,
        snapshot[i], i % ages, i / ages, in_quotes(network.nodes()[link.from].id),
        in_quotes(network.nodes()[link.to].id), link.channels));
  }
  check_memories(question, snapshot);
  return snapshot;
}

Snapshot take_snapshot(Question& question, const std::string& typed, const std::string& setting) {
  if (!lists_fidelities(question)) return parse_snapshot_of(question, typed, setting);
  Question listed = question;
  listed.pair_fidelities.clear();
  std::istringstream links(typed + ',');
  for (std::string link; std::getline(links, link, ',');) {
    std::vector<double>& fidelities = listed.pair_fidelities.emplace_back();
    std::istringstream pairs(trimmed(link).empty() || trimmed(link) == "0" ? "" : link + '/');
    for (std::string pair; std::getline(pairs, pair, '/');) {
      const std::optional<double> fidelity = parse_real(trimmed(pair));
      if (!fidelity || !(*fidelity >= fidelity_of(0) && *fidelity <= 1)) {
        throw InputError(
            fmt::format("{} has {} for link {}. With purification and a coherence time, it lists "
                        "each pair's fidelity, from 0.25 to 1, with slashes between a link's pairs "
                        "and 0 for none: \"0.98/0.97,0,0.99\"",
                        setting, in_quotes(trimmed(pair)), listed.pair_fidelities.size() - 1));
      }
      fidelities.push_back(*fidelity);
    }
    std::ranges::sort(fidelities, std::greater());
  }
  listed.validate();
  question = std::move(listed);
  return full_snapshot_of(question);
}

}  // namespace entcap
