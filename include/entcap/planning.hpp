// The least hardware that reaches a wanted capacity.
//
//   const entcap::NetworkSource source("surfnet.yaml");
//   const entcap::Requirement needed = entcap::plan(source, {}, {.reach = 1});
//   if (needed.reached) use(needed.reached->value);
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "entcap/capacity.hpp"
#include "entcap/network_source.hpp"

namespace entcap {

/// Each is set for every link or node. The capacity never falls as it gets more demanding: larger,
/// or for the length scale smaller.
enum class Varied {
  channels,
  length_scale,
  efficiency,
  p,
  q,
  fidelity,
  memories,
  lifetime,
  coherence
};

/// In the order of Varied, such as "length-scale".
const std::vector<std::string>& names_of_varied();
std::string_view name_of(Varied varied);

struct PlanOptions {
  /// The capacity that is wanted, per slot.
  double reach = 1;
  Varied vary = Varied::channels;
  PathValue value;
  Block block;
  Objective objective = Objective::total;
  /// The method is `automatic`, `exact`, `bounds` or `sample`, and the policy is the optimal one.
  /// The time limit, 60 seconds unless it is set, and the confidence or the risk are for all runs
  /// together. No estimate is made narrower than the gap.
  CapacityOptions capacity;
};

struct PlanPoint {
  double value = 0;
  CapacityResult result;
};

struct Requirement {
  /// The least demanding value that was shown to reach the capacity, if any was.
  std::optional<PlanPoint> reached;
  /// The most demanding value that was shown to fall short, if any was.
  std::optional<PlanPoint> falls_short;
  /// Whether no value reaches the capacity. `falls_short` is then at the most demanding of all.
  bool impossible = false;
  /// Whether the search closed in: the two values are neighbours, or a millionth apart, or one of
  /// them is the end of the range. Otherwise the values between them could not be told apart.
  bool settled = false;
  /// Whether both rest on exact values or certain bounds, and not on an interval.
  bool certain = false;
  Stop stop = Stop::finished;
  std::size_t runs = 0;
  double seconds = 0;
  /// At `reached`, or else at the most demanding value.
  Question question;
};

/// A limit is no error. Throws InputError if `read` sets what is varied, or that has no effect.
Requirement plan(const NetworkSource& source, const ReadOptions& read, const PlanOptions& options);

}  // namespace entcap
