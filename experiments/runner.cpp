// Computes an experiment's points, and saves each as it finishes.
#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <unordered_map>

#include "capacity/exact.hpp"
#include "capacity/result_codec.hpp"

#include "entcap/beside_optimum.hpp"
#include "entcap/error.hpp"
#include "entcap/methods.hpp"
#include "experiments/journal.hpp"
#include "experiments/plan.hpp"
#include "experiments/same_points.hpp"
#include "support/bytes.hpp"
#include "support/machine.hpp"

namespace entcap::experiments {
namespace {

/// One computation. Equal points share a task, and a policy's point has a second for its optimum.
struct Task {
  std::size_t point;
  Method method;
  Policy policy;
  std::string key;
  std::string first_release_key;
  PointResult outcome;
};

/// Calls `tick` many times a second, from a thread of its own, for as long as it lives.
class Ticker {
 public:
  explicit Ticker(const std::function<void()>& tick)
      : thread_([this, tick] {
          std::unique_lock lock(mutex_);
          while (!wake_.wait_for(lock, std::chrono::milliseconds(20), [this] { return over_; })) {
            tick();
          }
        }) {}
  ~Ticker() {
    std::unique_lock lock(mutex_);
    over_ = true;
    lock.unlock();
    wake_.notify_one();
    thread_.join();
  }
  Ticker(const Ticker&) = delete;
  Ticker& operator=(const Ticker&) = delete;

 private:
  std::mutex mutex_;
  std::condition_variable wake_;
  bool over_ = false;
  std::thread thread_;
};

/// No policy beats the optimum, so the optimum's upper bound holds for a policy too.
void cap_at_optimum(CapacityResult& policy, const CapacityResult& optimum) {
  if (policy.exact || optimum.upper >= policy.upper) return;
  policy.upper = std::max(optimum.upper, policy.lower);
  if (!policy.interval || !policy.capacity) return;
  policy.capacity = std::min(
      *policy.capacity, optimum.exact ? optimum.capacity.value_or(policy.upper) : policy.upper);
  policy.interval->high = std::min(policy.interval->high, policy.upper);
  // An interval wholly above the bound was unlucky, and says nothing.
  if (policy.interval->low > *policy.capacity) policy.interval->low = policy.lower;
}

/// Whether an estimate was asked for, and the time ran out before the first sample.
bool came_to_nothing(const CapacityResult& result, Method asked) {
  return !result.capacity && info_of(asked).takes_samples && result.stop == Stop::time_limit;
}

class Runner {
 public:
  Runner(const Plan& plan, const RunOptions& options, Team& team)
      : plan_(plan), options_(options), team_(team), fractions_(team.threads(options.threads)) {}

  std::vector<PointResult> run() {
    list_tasks();
    if (team_.leads()) recall();
    const std::string count = team_.broadcast(ByteWriter().put(pending_.size()).take());
    compute_pending(ByteReader(count).get<std::size_t>());
    if (progress_failure_) std::rethrow_exception(progress_failure_);
    if (!team_.leads()) return {};
    std::vector<PointResult> all = results();
    if (plan_.models) write_models(*plan_.models, all);
    return all;
  }

 private:
  void list_tasks() {
    std::unordered_map<std::string, std::size_t> known;
    for (std::size_t point = 0; point < plan_.points.size(); ++point) {
      const Question question = plan_.question(plan_.points[point]);
      CapacityOptions wanted = plan_.settings(plan_.points[point]).capacity;
      const auto task_for = [&](Policy policy) {
        wanted.policy = policy;
        const auto [found, is_new] = known.emplace(task_key(question, wanted), tasks_.size());
        if (is_new)
          tasks_.push_back(
              {point, wanted.method, policy, found->first, first_release_key(question, wanted)});
        return found->second;
      };
      own_task_.push_back(task_for(wanted.policy));
      optimum_task_.push_back(wanted.policy == Policy::optimal ? own_task_.back()
                                                               : task_for(Policy::optimal));
    }
  }

  void recall() {
    std::error_code code;
    std::filesystem::create_directories(options_.folder, code);
    if (code) throw Error("cannot create " + options_.folder.string() + ": " + code.message());
    journal_ = std::make_unique<Journal>(options_.folder / "points.journal");
    for (std::size_t index = 0; index < tasks_.size(); ++index) {
      PointResult& outcome = tasks_[index].outcome;
      if (!options_.fresh) outcome.result = journal_->find(tasks_[index].key);
      if (!options_.fresh && !outcome.result)
        outcome.result = journal_->find(tasks_[index].first_release_key);
      if (outcome.result && came_to_nothing(*outcome.result, tasks_[index].method))
        outcome.result.reset();
      outcome.reused = outcome.result.has_value();
      if (!outcome.reused) pending_.push_back(index);
    }
  }

  void compute_pending(std::size_t count) {
    if (count == 0) return;
    const int cores = team_.threads(options_.threads);
    const int at_once = std::min(cores, static_cast<int>((count - 1) / team_.size() + 1));
    // Each computation would otherwise count on having the machine to itself.
    const std::size_t memory = memory_share(at_once * team_.local_size());
    if (at_once > 1 && memory < exact_memory) memory_limit_ = memory;
    std::size_t handed = 0;
    const Ticker ticker([&] { tick(count); });
    team_.share({.threads = at_once,
                 .next = [&]() -> std::optional<std::uint64_t> {
                   if (handed == pending_.size()) return std::nullopt;
                   return pending_[handed++];
                 },
                 .work =
                     [&](std::uint64_t task, int thread) {
                       const int threads = cores / at_once + (thread < cores % at_once ? 1 : 0);
                       return compute(tasks_.at(task), threads, fractions_[thread]);
                     },
                 .collect = [&](std::uint64_t task,
                                const std::string& bytes) { collect(tasks_[task], bytes); },
                 .should_stop = [&] { return interrupted() || stop_; },
                 .cancel = [&] { stop_ = true; }});
  }

  bool interrupted() const { return options_.interrupt != nullptr && *options_.interrupt; }

  void tick(std::size_t count) {
    if (interrupted()) stop_ = true;
    if (!options_.progress || progress_failure_) return;
    auto done = static_cast<double>(finished_);
    for (const auto& fraction : fractions_) done += fraction;
    try {
      options_.progress(done / static_cast<double>(count), finished_, count);
    } catch (...) {
      progress_failure_ = std::current_exception();
      stop_ = true;
    }
  }

  std::string compute(const Task& task, int threads, std::atomic<double>& fraction) {
    const Point& point = plan_.points[task.point];
    CapacityOptions wanted = plan_.settings(point).capacity;
    wanted.policy = task.policy;
    wanted.threads = threads;
    if (!wanted.memory_limit) wanted.memory_limit = memory_limit_;
    wanted.interrupt = &stop_;
    wanted.progress = [&](const Progress& progress) { fraction = progress.fraction; };
    CapacityResult result;
    std::string error;
    try {
      result = options_.compute(plan_.question(point), wanted);
    } catch (const std::exception& failure) {
      error = *failure.what() != '\0' ? failure.what() : "unknown error";
    }
    fraction = 0;
    if (stop_ && !result.exact) result.stop = Stop::interrupted;
    return ByteWriter().put_text(task.key).put_text(error).put_text(encode_result(result)).take();
  }

  void collect(Task& task, const std::string& bytes) {
    ByteReader reader(bytes);
    if (reader.get_text() != task.key) {
      throw Error("the processes of this run have read different files or run different releases");
    }
    task.outcome.error = reader.get_text();
    const CapacityResult result = decode_result(reader.get_text());
    ++finished_;
    if (!task.outcome.error.empty() || result.stop == Stop::interrupted ||
        came_to_nothing(result, task.method))
      return;
    task.outcome.result = result;
    journal_->add(task.key, result);
  }

  std::vector<PointResult> results() const {
    std::vector<PointResult> all;
    all.reserve(own_task_.size());
    for (std::size_t point = 0; point < own_task_.size(); ++point) {
      PointResult& outcome = all.emplace_back(tasks_[own_task_[point]].outcome);
      const PointResult& best = tasks_[optimum_task_[point]].outcome;
      if (best.result) outcome.optimum = best.result->capacity;
      if (outcome.result && outcome.result->paired_optimum) {
        outcome.optimum = outcome.result->paired_optimum;
      } else if (best.result && outcome.result && own_task_[point] != optimum_task_[point]) {
        cap_at_optimum(*outcome.result, *best.result);
        refine_share(*outcome.result, *best.result);
      }
      if (outcome.error.empty() && !best.error.empty())
        outcome.error = "the optimum: " + best.error;
    }
    return all;
  }

  void write_models(ModelFiles files, std::vector<PointResult>& all) const {
    files.options.threads = options_.threads;
    files.options.interrupt = options_.interrupt;
    for (std::size_t index = 0; index < all.size() && !interrupted(); ++index) {
      const Point& point = plan_.points[index];
      files.options.seed = plan_.settings(point).capacity.seed;
      try {
        all[index].models = write_model_files(plan_.question(point), files, options_.folder);
      } catch (const std::exception& failure) {
        if (all[index].error.empty())
          all[index].error = std::string("the model files: ") + failure.what();
      }
    }
  }

  const Plan& plan_;
  const RunOptions& options_;
  Team& team_;
  std::vector<Task> tasks_;
  /// For each point.
  std::vector<std::size_t> own_task_;
  std::vector<std::size_t> optimum_task_;
  std::vector<std::size_t> pending_;
  std::unique_ptr<Journal> journal_;
  std::optional<std::size_t> memory_limit_;
  /// How far each thread is with its task.
  std::vector<std::atomic<double>> fractions_;
  std::atomic<std::size_t> finished_{0};
  std::atomic<bool> stop_{false};
  /// What RunOptions::progress has thrown on the ticker's thread.
  std::exception_ptr progress_failure_;
};

}  // namespace

std::optional<double> PointResult::share_of_optimum() const {
  if (result && result->paired_share) return result->paired_share->value;
  return result ? share_of(result->capacity, optimum) : std::nullopt;
}

bool PointResult::fell_short() const {
  return result && !result->exact && info_of(result->method).must_be_exact;
}

std::string PointResult::status() const {
  if (!error.empty()) return "failed";
  if (!result) return "pending";
  return fell_short() ? "limit" : "done";
}

std::vector<PointResult> run_points(const Experiment& experiment, const RunOptions& options) {
  Team alone;
  return run_points(experiment, options, alone);
}

std::vector<PointResult> run_points(const Experiment& experiment, const RunOptions& options,
                                    Team& team) {
  const Plan& plan = experiment.plan();
  std::vector<PointResult> results;
  team.run_together([&] {
    if (options.folder.empty()) throw InputError("a run needs a folder for its results");
    require_same_points(plan, options, team);
    results = Runner(plan, options, team).run();
  });
  return results;
}

}  // namespace entcap::experiments
