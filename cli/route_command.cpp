// entcap route: one snapshot's capacity, its paths, and the swaps at each node.
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/picture_arguments.hpp"
#include "entcap/beside_optimum.hpp"
#include "entcap/collect.hpp"
#include "entcap/error.hpp"
#include "entcap/output.hpp"
#include "entcap/pictures.hpp"

namespace entcap::cli {
namespace {

constexpr double default_seconds = 60;

class RouteCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    picture_.declare_for_network(arguments, "the network with the routing marked");
    arguments.examples(
        {"entcap route configs/networks/five-node.yaml --snapshot 2,1,0,1,1,3,2",
         "entcap route configs/networks/surfnet.yaml --policy local --svg route.svg"});
  }

  ExitCode run() override {
    RouteOptions options = given.applied_to(RouteOptions{.time_limit = default_seconds});
    if (given.has("solution") && options.policy != Policy::optimal)
      throw InputError("give --solution or --policy, not both");
    picture_.check();
    Question question = given.question();
    const Snapshot snapshot = given.snapshot(question);
    if (question.block.lifetime && question.block.slots > 1) {
      warn("--lifetime has no effect on a snapshot, which says what pairs are left");
    }
    options.interrupt = catch_interrupts();
    const RoutingReport report = solve(question, snapshot, options);
    as_json ? print(routing_json(question, report)) : print_text(routing_text(question, report));
    picture_.write([&] {
      return pictures::routing_svg(
          question, pictures::lay_out(question.network, warn),
          {.snapshot = snapshot, .routing = report.routing, .crop = picture_.crop()});
    });
    if (*options.interrupt) return interrupted;
    if (report.optimum || options.policy != Policy::optimal) return done;
    warn("the routing is not proven optimal; a longer --time-limit may prove or improve it");
    return limit_reached;
  }

 private:
  RoutingReport solve(const Question& question, const Snapshot& snapshot,
                      const RouteOptions& options) const {
    if (!given.has("solution")) return routing_beside_optimum(question, snapshot, options);
    const std::string file = setting_text(given["solution"]);
    return compare_with_optimum(question, snapshot, read_routing_of(question, snapshot, file),
                                options);
  }

  PictureArguments picture_;
};

const Registration route_command(3, "route", "One snapshot's capacity, its paths and its swaps",
                                 make_command<RouteCommand>);

}  // namespace
}  // namespace entcap::cli
