// entcap route: one snapshot's capacity, its paths, and the swaps at each node.
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/picture_arguments.hpp"
#include "cli/question_arguments.hpp"
#include "cli/snapshot_argument.hpp"
#include "entcap/beside_optimum.hpp"
#include "entcap/collect.hpp"
#include "entcap/error.hpp"
#include "entcap/names.hpp"
#include "entcap/output.hpp"
#include "entcap/pictures.hpp"

namespace entcap::cli {
namespace {

constexpr double default_seconds = 60;

class RouteCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    asked_.declare_for_snapshot(arguments);
    snapshot_.declare(arguments);
    arguments.choice("--solver", solver_, names_of<SnapshotSolver>(),
                     "What finds the optimum (default paths)");
    arguments.choice("--policy", policy_, names_of<Policy>(),
                     "The routing rule, shown as a share of the optimum (default optimal)");
    arguments.text("--solution", "FILE", solution_,
                   "Show an external solver's solution of this snapshot's exported model");
    arguments.number("--time-limit", "SECONDS", time_limit_, 0, unlimited,
                     "For proving the optimum; inf for none (default 60)");
    arguments.flag("--json", json_, "Print one JSON object");
    picture_.declare_for_network(arguments, "the network with the routing marked");
    arguments.examples(
        {"entcap route configs/networks/five-node.yaml --snapshot 2,1,0,1,1,3,2",
         "entcap route configs/networks/surfnet.yaml --policy local --svg route.svg"});
  }

  ExitCode run() override {
    if (solution_ && policy_ != "optimal")
      throw InputError("give --solution or --policy, not both");
    picture_.check();
    const Question question = asked_.question();
    const Snapshot snapshot = snapshot_.resolve(question);
    if (question.block.lifetime && question.block.slots > 1) {
      warn("--lifetime has no effect on a snapshot, which says what pairs are left");
    }
    const std::atomic<bool>* interrupt = catch_interrupts();
    const RoutingReport report = solve(question, snapshot, interrupt);
    json_ ? print(routing_json(question, report)) : print_text(routing_text(question, report));
    picture_.write([&] {
      return pictures::routing_svg(
          question, pictures::lay_out(question.network, warn),
          {.snapshot = snapshot, .routing = report.routing, .crop = picture_.crop()});
    });
    if (*interrupt) return interrupted;
    if (report.optimum || policy_ != "optimal") return done;
    warn("the routing is not proven optimal; a longer --time-limit may prove or improve it");
    return limit_reached;
  }

 private:
  RoutingReport solve(const Question& question, const Snapshot& snapshot,
                      const std::atomic<bool>* interrupt) const {
    const RouteOptions options{.solver = named<SnapshotSolver>(solver_),
                               .policy = named<Policy>(policy_),
                               .time_limit = time_limit_.value_or(default_seconds),
                               .interrupt = interrupt};
    if (!solution_) return routing_beside_optimum(question, snapshot, options);
    return compare_with_optimum(question, snapshot, read_routing_of(question, snapshot, *solution_),
                                options);
  }

  QuestionArguments asked_;
  SnapshotArgument snapshot_;
  std::string solver_ = "paths";
  std::string policy_ = "optimal";
  std::optional<double> time_limit_;
  bool json_ = false;
  PictureArguments picture_;
  std::optional<std::string> solution_;
};

const Registration route_command(2, "route", "One snapshot's capacity, its paths and its swaps",
                                 make_command<RouteCommand>);

}  // namespace
}  // namespace entcap::cli
