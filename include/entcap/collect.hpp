// Checks external solvers' solutions of exported models, and sums them into C or bounds on it.
//
//   const entcap::Collection collection = entcap::collect("models");
//   if (collection.result.exact) use(*collection.result.capacity);
//
// No number in a solution file is trusted: each routing is rebuilt from the binaries, valued from
// the network, and counts as optimal only if it meets entcap's own bound.
#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "entcap/capacity.hpp"
#include "entcap/network.hpp"
#include "entcap/routing.hpp"

namespace entcap {

/// Why a solution does not settle its snapshot.
enum class Shortfall {
  missing,      ///< There is no file.
  unreadable,   ///< The file is cut off, in no known format, or for another model.
  no_solution,  ///< The solver found none, or called the model infeasible.
  infeasible,   ///< The values break the model.
  stopped,      ///< The solver says that it stopped before a proof.
  suboptimal,   ///< A better routing exists.
  unconfirmed,  ///< entcap could neither prove nor beat the routing in time.
};

/// Such as "no-solution".
std::string_view name_of(Shortfall shortfall);

struct Unsettled {
  /// The solution file, whether it is there or not.
  std::filesystem::path file;
  Shortfall shortfall = Shortfall::missing;
  /// The cause, for people.
  std::string detail;
};

struct CollectOptions {
  /// Seconds that entcap's own solver may spend on each snapshot.
  double time_limit = 10;
  /// For a sample's interval.
  double confidence = 0.95;
  /// 0 for every core.
  int threads = 0;
  /// Setting this flag ends the run with the bounds reached.
  const std::atomic<bool>* interrupt = nullptr;
  /// Called now and then with the share of the files read, never from two threads at once.
  std::function<void(double)> progress;
  /// In place of `confidence`, as CapacityOptions::risk.
  std::optional<double> risk;
};

struct Collection {
  /// Per slot. Its rates are those of the solvers' routings.
  CapacityResult result;
  std::uint64_t models = 0;
  /// In the manifest's order.
  std::vector<Unsettled> unsettled;
  /// What was exported.
  Question question;
};

/// Reads NAME.sol, NAME.json or NAME.xml for each model of the export in `folder`; NAME may keep
/// the model's extension. Of several files the best counts. A bad solution file is no error: it is
/// listed, and widens the bounds. A missing or broken manifest throws InputError.
Collection collect(const std::filesystem::path& folder, const CollectOptions& options = {});

/// The routing in one solution file of this snapshot's model, of any form. It claims no
/// optimality. Throws InputError unless the file holds a feasible solution.
Routing read_routing(const Network& network, const Snapshot& snapshot,
                     const std::filesystem::path& file);
Routing read_routing_of(const Question& question, const Snapshot& snapshot,
                        const std::filesystem::path& file);

}  // namespace entcap
