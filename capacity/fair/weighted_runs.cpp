#include "capacity/fair/weighted_runs.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "capacity/total.hpp"
#include "entcap/methods.hpp"
#include "support/bytes.hpp"

namespace entcap {

WeightedRuns::WeightedRuns(const Question& question, const CapacityOptions& options, Team& team)
    : question_(question),
      team_(team),
      limit_(options.time_limit.value_or(Deadline::never)),
      problem_(question, options),
      run_{problem_, options, team, clock_},
      checkpoint_(run_,
                  fmt::format("method={} policy={} seed={} samples={}", name_of(options.method),
                              name_of(options.policy), options.seed, options.samples.value_or(0)),
                  [this] {
                    ByteWriter writer;
                    for (const auto& [key, state] : states_) writer.put_text(key).put_text(state);
                    return writer.take();
                  }) {
  const std::optional<Checkpoint::Saved> saved = checkpoint_.open();
  if (!saved) return;
  for (ByteReader reader(saved->state); !reader.done();) {
    const std::string key(reader.get_text());
    states_[key] = reader.get_text();
  }
}

CapacityResult WeightedRuns::run(const std::vector<double>& weights, CapacityOptions options,
                                 double seconds) {
  Question weighted = question_;
  weighted.objective = Objective::total;
  weighted.network.clear_demands();
  for (Demand demand : question_.network.demands()) {
    demand.weight = weights[weighted.network.demands().size()];
    weighted.network.add_demand(demand);
  }
  const std::string key = fmt::format("{} {} {} {}", name_of(options.method), options.seed,
                                      options.samples.value_or(0), fmt::join(weights, " "));
  CheckpointPart part{states_[key], [this] { checkpoint_.save(); }};
  options.checkpoint.clear();
  options.time_limit = std::clamp(seconds, 0.0, left());
  if (const auto report = run_.options.progress) {
    options.progress = [this, report](const Progress& progress) {
      report({std::min(1.0, clock_.elapsed() / limit_),
              snapshots_solved() + progress.snapshots_solved});
    };
  }
  CapacityResult result = total_capacity(weighted, options, team_, &part);
  solved_[key] = result.snapshots_solved;
  interrupted_ = interrupted_ || result.stop == Stop::interrupted;
  const bool leader_interrupted = options.interrupt != nullptr && *options.interrupt;
  const std::string news =
      team_.broadcast(ByteWriter().put(clock_.elapsed()).put(leader_interrupted).take());
  ByteReader reader(news);
  elapsed_ = reader.get<double>();
  interrupted_ = reader.get<bool>() || interrupted_;
  return result;
}

double WeightedRuns::remembered(const std::string& name, double fresh) {
  const std::string& kept = states_.try_emplace(name, ByteWriter().put(fresh).take()).first->second;
  return ByteReader(team_.broadcast(kept)).get<double>();
}

std::uint64_t WeightedRuns::snapshots_solved() const {
  std::uint64_t sum = 0;
  for (const auto& [key, solved] : solved_) sum += solved;
  return sum;
}

}  // namespace entcap
