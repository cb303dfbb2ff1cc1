#include "capacity/fair/weighted_runs.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <iterator>
#include <numeric>
#include <sstream>
#include "capacity/total.hpp"
#include "entcap/methods.hpp"
#include "support/bytes.hpp"

namespace entcap {

namespace {

/// The entry that lists the keys of a checkpoint of format 2, one on each line.
constexpr const char* older_keys = "older runs";

/// A run's key is this, and then its weights.
std::string start_of_key(const CapacityOptions& options) {
  return fmt::format("{} {} {} ", name_of(options.method), options.seed,
                     options.samples.value_or(0));
}

}  // namespace

Question with_weights(const Question& question, const Weights& weights) {
  Question weighted = question;
  weighted.objective = Objective::total;
  weighted.network.clear_demands();
  for (Demand demand : question.network.demands()) {
    demand.weight = weights[weighted.network.demands().size()];
    weighted.network.add_demand(demand);
  }
  return weighted;
}

WeightedRuns::WeightedRuns(const Question& question, const CapacityOptions& options, Team& team)
    : question_(question),
      problem_(question, options),
      run_{problem_, options, team, clock_},
      checkpoint_(run_,
                  fmt::format("method={} policy={} seed={} samples={}", name_of(options.method),
                              name_of(options.policy), options.seed, options.samples.value_or(0)),
                  [this] { return saved_states(); }) {
  for (const Demand& demand : question.network.demands()) weights_.push_back(demand.weight);
  if (const std::optional<SavedState> saved = checkpoint_.open()) restore(*saved);
}

std::string WeightedRuns::saved_states() const {
  ByteWriter writer;
  for (const auto& [key, saved] : states_)
    writer.put_text(key).put(saved.format).put_text(saved.state);
  return writer.take();
}

void WeightedRuns::restore(const SavedState& saved) {
  for (ByteReader reader(saved.state); !reader.done();) {
    const std::string key(reader.get_text());
    states_[key] = {saved.format == 2 ? 2 : reader.get<int>(), std::string(reader.get_text())};
    if (saved.format == 2) states_[older_keys].state += key + "\n";
  }
}

std::vector<Weights> WeightedRuns::older_weights(const CapacityOptions& options) {
  const std::string start = start_of_key(options);
  std::vector<Weights> all;
  std::istringstream keys(run_.team.broadcast(states_[older_keys].state));
  for (std::string key; std::getline(keys, key);) {
    std::istringstream numbers(key.starts_with(start) ? key.substr(start.size()) : "");
    numbers.imbue(std::locale::classic());
    const Weights weights(std::istream_iterator<double>(numbers), {});
    if (weights.size() == question_.network.demands().size()) all.push_back(weights);
  }
  return all;
}

void WeightedRuns::begin(const Turn& turn) {
  turn_ = &turn;
  runs_in_turn_ = 0;
  ask_leader();
}

void WeightedRuns::ask_leader() {
  const Deadline& deadline = turn_->deadline;
  const double seconds = deadline.passed() ? 0 : deadline.left();
  const std::string news = run_.team.broadcast(
      ByteWriter().put(seconds).put(interrupted_ || deadline.interrupted()).take());
  ByteReader(news).into(left_).into(interrupted_);
}

CapacityResult WeightedRuns::run(const Weights& weights, const CapacityOptions& options,
                                 double seconds) {
  const std::string key = fmt::format("{}{}", start_of_key(options), fmt::join(weights, " "));
  return run(key, with_weights(question_, weights), options, seconds);
}

CapacityResult WeightedRuns::run(const std::string& key, const Question& question,
                                 CapacityOptions options, double seconds) {
  CheckpointPart part{states_[key], [this] { checkpoint_.save(); }};
  options.checkpoint.clear();
  options.time_limit = std::clamp(seconds, 0.0, left_);
  const auto report = [&](const Progress& progress) {
    const double fraction =
        info_of(options.method).must_be_exact
            ? (runs_in_turn_ + progress.fraction) / static_cast<double>(expected())
            : turn_->deadline.used();
    if (turn_->report)
      turn_->report({std::min(1.0, fraction), snapshots_solved() + progress.snapshots_solved});
  };
  CapacityResult result =
      total_capacity({turn_->deadline, report}, question, options, run_.team, &part);
  ++runs_in_turn_;
  solved_[key] = result.snapshots_solved;
  ask_leader();
  return result;
}

void WeightedRuns::with_run(const std::string& key, const Weights& weights, CapacityOptions options,
                            double seconds, const std::function<std::uint64_t(const Run&)>& work) {
  Deadline deadline(turn_->deadline, std::min(seconds, left_));
  CheckpointPart part{states_[key], [this] { checkpoint_.save(); }};
  options.checkpoint.clear();
  Question weighted = with_weights(question_, weights);
  // The pilot then serves the rare demands first.
  weighted.objective = Objective::fair;
  const Problem problem(weighted, options);
  const std::vector<double> most = problem.most_rates();
  const double ceiling = std::inner_product(most.begin(), most.end(), weights.begin(), 0.0);
  const std::uint64_t by_others = snapshots_solved() - solved_[key];
  const auto report = [&](const Progress& progress) {
    if (turn_->report)
      turn_->report({left_ == Deadline::never ? progress.fraction : turn_->deadline.used(),
                     by_others + progress.snapshots_solved});
  };
  solved_[key] = work({problem, options, run_.team, deadline, ceiling, report, &part});
  ask_leader();
}

std::uint64_t WeightedRuns::snapshots_solved() const {
  std::uint64_t sum = 0;
  for (const auto& [key, solved] : solved_) sum += solved;
  return sum;
}

}  // namespace entcap
