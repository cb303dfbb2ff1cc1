// What is most worth improving, and how the capacity varies from one time slot to the next.
//
//   const entcap::Upgrades advice = entcap::upgrades(network);
//   const entcap::LinkUpgrade& best = advice.links.front();  // best.link, best.by_p.value
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "entcap/capacity.hpp"

namespace entcap {

struct LinkUpgrade {
  std::size_t link = 0;
  /// ∂C/∂p.
  Figure by_p;
  /// What C gains from one more channel.
  Figure extra_channel;
  /// ∂C/∂fidelity, as the fidelity rises, or as it falls from 1. Empty where there is a jump, and
  /// for the measure `pairs` unless the link purifies.
  std::optional<Figure> by_fidelity;
  /// If the least change takes a path across a limit on fidelity: what C gains at once as the
  /// fidelity rises, or loses as it falls from 1.
  std::optional<Figure> fidelity_jump;
  /// What C gains from 1 dB less loss: p rises by the factor 10^0.1, or 10^0.05 under single-click
  /// heralding, up to 1. Empty if the run went on from a checkpoint that lacks this figure.
  std::optional<Figure> one_db;
};

struct RepeaterUpgrade {
  std::size_t node = 0;
  /// ∂C/∂q as q rises, or as it falls from 1. The two differ where routings tie. Sampled on a
  /// network of 600 links or more, it is the slope as q falls.
  Figure by_q;
  /// As a link's `by_fidelity` and `fidelity_jump`.
  std::optional<Figure> by_swap_quality;
  std::optional<Figure> swap_quality_jump;
};

/// The snapshots whose capacity lies from `low` to `high`.
struct CapacityBin {
  double low = 0;
  double high = 0;
  /// Their mean capacity.
  double capacity = 0;
  double probability = 0;
};

struct Upgrades {
  /// Whether `capacity`, `links` and `repeaters` are exact.
  bool exact = false;
  Stop stop = Stop::finished;
  Figure capacity;
  /// The chance that a snapshot has a path of positive gain.
  Figure connected;
  /// The highest `by_p` first.
  std::vector<LinkUpgrade> links;
  /// The highest `by_q` first.
  std::vector<RepeaterUpgrade> repeaters;
  /// In rising order. Each capacity has a bin of its own, unless there are more than 2,000.
  std::vector<CapacityBin> distribution;
  bool distribution_exact = false;
  std::uint64_t samples = 0;
  double seconds = 0;
  /// Set for a long block with a coherence time, whose snapshots are seldom proven. The links and
  /// the repeaters then have the figures of the best routings found, and their intervals do not
  /// allow for better ones. Those routings fall short of the best by this share at most, on
  /// average.
  std::optional<double> routing_gap;

  /// False if the run ended before its first sample. There are then no links and no repeaters, and
  /// `capacity` and `connected` mean nothing.
  bool has_figures() const { return exact || samples > 0 || stop == Stop::finished; }
};

/// The method is `automatic`, `exact` or `sample`; the policy is `optimal` and the solver `paths`.
/// There is no gap. Only `sample` keeps a checkpoint, and shares its work with a team. A risk is
/// that of each interval by itself. When exact values are out of reach, estimates come back.
Upgrades upgrades(const Network& network, const CapacityOptions& options = {});
/// The same for any question. Every figure is per slot, and the links are those of
/// question.network.
Upgrades upgrades_of(const Question& question, const CapacityOptions& options = {});

}  // namespace entcap
