// What one external solution proves about its snapshot.
#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "entcap/collect.hpp"
#include "entcap/snapshot_model.hpp"

namespace entcap {

struct Verdict {
  /// The worth of the file's routing, or 0 if it has none.
  double lower = 0;
  /// From entcap's own solver.
  double upper = 0;
  /// Empty if the routing is proven optimal.
  std::optional<Unsettled> unsettled;
  /// What the file's routing gives each demand, without its weight. It ends with the last demand
  /// that gets anything.
  std::vector<double> rates;

  double rate(std::size_t demand) const { return demand < rates.size() ? rates[demand] : 0; }
};

/// `own` is entcap's result for the snapshot of `program`.
Verdict judge(const std::filesystem::path& file, const SnapshotModel& program, const Routing& own);

/// Judges the solution files beside a model's file, under all their usual names, and gives the
/// verdict on the best. So a file left by a failed run does not hide a later solver's answer.
Verdict judge_solutions_of(const std::filesystem::path& model_file, const SnapshotModel& program,
                           const Routing& own);

/// Whether `own` proves that a routing of this worth is optimal.
bool proves_optimal(const Routing& own, double worth);

}  // namespace entcap
