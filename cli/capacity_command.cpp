#include <fmt/core.h>

#include <algorithm>

#include "cli/capacity_output.hpp"
#include "cli/limit_arguments.hpp"
#include "cli/network_arguments.hpp"
#include "cli/team.hpp"
#include "entcap/error.hpp"
#include "entcap/methods.hpp"
#include "entcap/names.hpp"
#include "network/length_advice.hpp"
#include "support/deadline.hpp"

namespace entcap::cli {
namespace {

/// The share of the time limit that a policy's run leaves for the optimum beside it.
constexpr double optimum_share = 0.3;
constexpr double longest_for_optimum = 10;

std::string method_help() {
  std::string help;
  for (const MethodInfo& info : methods()) {
    help += fmt::format("{}{}{}: {}", help.empty() ? "" : "\n", info.name,
                        info.method == CapacityOptions().method ? " (default)" : "", info.summary);
  }
  return help;
}

class CapacityCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    network_.declare(arguments);
    arguments.choice("--method", method_, names_of<Method>(), method_help());
    arguments.choice("--solver", solver_, names_of<SnapshotSolver>(),
                     "What solves a snapshot (default paths)");
    arguments.choice("--policy", policy_, names_of<Policy>(),
                     "The routing rule, shown as a share of the optimum (default optimal)");
    arguments.flag("--json", json_, "Print one JSON object");
    arguments.section("Limits and resources");
    limits_.declare(arguments, "Default 10, or 600 for exact and enumerate; inf for none");
    arguments.number("--gap", "SHARE", gap_, 0, 1,
                     "Stop at this (upper - lower) / upper, such as 0.01 or 1%");
    arguments.count("--snapshots", "K", snapshots_, 1, UINT64_MAX,
                    "For most-likely: the number of snapshots");
    arguments.text("--checkpoint", "FILE", checkpoint_,
                   "For exact, enumerate and sample: save the work here, and resume from it");
    arguments.number("--checkpoint-interval", "SECONDS", interval_, 0, Deadline::never,
                     "The time between two saves (default 2)");
    arguments.examples(
        "Examples:\n"
        "  entcap capacity configs/networks/nsfnet.yaml\n"
        "  entcap capacity grid:12x12 --p 0.6 --q 0.9 --method sample --gap 1%");
  }

  bool uses_team() const override { return true; }

  ExitCode run() override {
    const Description description = network_.describe();
    const Network network = build_network(description, network_.options());
    // These two decide which computations there are. capacity() compares the rest.
    team().require_same({{"the method", method_}, {"the policy", policy_}});
    CapacityResult result;
    std::optional<Yardstick> yardstick;
    {
      ProgressBar bar;
      const CapacityOptions options = options_for(bar);
      result = options.policy == Policy::optimal ? capacity(network, options)
                                                 : beside_optimum(network, options, yardstick);
    }
    const Method method = named<Method>(method_);
    const std::string advice = capacity_advice(result, method);
    print(json_ ? capacity_json(result, yardstick, &team())
                : capacity_text(result, yardstick) + (advice.empty() ? "" : "\n" + advice + "\n"));
    const double size = result.capacity && *result.capacity > 0 ? *result.capacity : result.upper;
    if (const auto hint = advice_on_capacity(size, network, description, network_.options()))
      warn(*hint);
    // Under MPI the leader speaks for the job, and a failing rank would cut its output short.
    if (!team().leads()) return done;
    if (result.stop == Stop::interrupted) return interrupted;
    if (!info_of(method).must_be_exact || result.exact) return done;
    if (json_) note(advice);
    return limit_reached;
  }

 private:
  CapacityOptions options_for(ProgressBar& bar) const {
    CapacityOptions options = limits_.options(bar);
    options.method = named<Method>(method_);
    options.solver = named<SnapshotSolver>(solver_);
    options.policy = named<Policy>(policy_);
    options.gap = gap_;
    options.snapshots = snapshots_;
    options.checkpoint = checkpoint_.value_or("");
    options.checkpoint_interval = interval_.value_or(options.checkpoint_interval);
    options.team = &team();
    check_options(options);
    const MethodInfo& method = info_of(options.method);
    if (options.samples && !method.takes_samples) {
      warn("--samples has no effect with --method " + method_);
    }
    if (snapshots_ && !method.takes_snapshots) {
      warn("--snapshots has an effect only with --method most-likely");
    }
    if (team().size() > 1 && !method.resumable) {
      warn("only exact, enumerate and sample use several ranks; " + method_ + " runs on the first");
    }
    return options;
  }

  /// The optimum goes first, within a share of the time limit, and the policy gets the rest.
  static CapacityResult beside_optimum(const Network& network, CapacityOptions options,
                                       std::optional<Yardstick>& yardstick) {
    const CapacityOptions filled = with_defaults(options);
    const double limit = filled.time_limit.value_or(Deadline::never);
    options.gap = filled.gap;
    CapacityOptions best = options;
    best.method = options.method == Method::sample ? Method::sample : Method::automatic;
    best.solver = SnapshotSolver::paths;
    best.policy = Policy::optimal;
    best.checkpoint.clear();
    const bool same_samples = options.method == Method::sample && options.samples &&
                              limit == Deadline::never && options.checkpoint.empty();
    best.time_limit = same_samples ? limit : std::min(longest_for_optimum, optimum_share * limit);
    yardstick = {options.policy, capacity(network, best)};
    if (options.time_limit || limit < default_long_limit) {
      options.time_limit = std::max(0.0, limit - yardstick->optimum.seconds);
    }
    return capacity(network, options);
  }

  NetworkArguments network_;
  LimitArguments limits_;
  std::string method_ = "auto";
  std::string solver_ = "paths";
  std::string policy_ = "optimal";
  std::optional<double> gap_;
  std::optional<std::uint64_t> snapshots_;
  std::optional<std::string> checkpoint_;
  std::optional<double> interval_;
  bool json_ = false;
};

const Registration registration(1, "capacity", "The network's capacity, exact or bounded",
                                make_command<CapacityCommand>);

}  // namespace
}  // namespace entcap::cli
