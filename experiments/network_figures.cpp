#include <fmt/format.h>

#include "entcap/pictures.hpp"
#include "experiments/figures.hpp"

namespace entcap::experiments {
namespace {

using namespace pictures;

constexpr std::size_t most_networks = 12;
constexpr std::size_t most_links = 5000;
constexpr std::size_t most_uncropped = 200;
constexpr double seconds_for_routing = 2;

Picture draw(const Plan& plan, const Point& point, const Warn& warn,
             const std::atomic<bool>* interrupt) {
  Question question = plan.question(point);
  Network& network = question.network;
  network.set_name(plan.subjects[point.subject].name());
  const Layout layout = lay_out(network, warn);
  const Routing routing = routing_of(question, full_snapshot_of(question),
                                     {.time_limit = seconds_for_routing, .interrupt = interrupt});
  const std::string users =
      network.demands().size() > 1
          ? fmt::format("for the weighted total of {} demands", network.demands().size())
          : fmt::format("from {} to {}", network.nodes()[network.source()].id,
                        network.nodes()[network.target()].id);
  return {
      .file = fmt::format("network-{}.svg", point.subject + 1),
      .caption = fmt::format(
          "{}: {} nodes and {} links. The colours mark the best routing{} {} with every "
          "channel up, which delivers {:.4g} {}.",
          plan.describe(point), network.nodes().size(), network.links().size(),
          routing.optimal ? "" : " found", users, routing.capacity / question.block.slots,
          plan.unit(point)),
      .svg = routing_svg(question, layout,
                         {.routing = routing, .crop = network.nodes().size() > most_uncropped})};
}

}  // namespace

Gallery draw_networks(const Plan& plan, const Warn& warn, const std::atomic<bool>* interrupt) {
  Gallery gallery;
  std::size_t next = 0;
  for (const Point& point : plan.points) {
    if (point.subject != next) continue;
    const Subject& subject = plan.subjects[next++];
    if (gallery.figures.size() == most_networks) {
      gallery.notes.push_back(fmt::format("Only the first {} networks are drawn.", most_networks));
      break;
    }
    if (subject.description.links.size() > most_links) {
      gallery.notes.push_back(
          fmt::format("{} is not drawn, as it has over {} links.", subject.name(), most_links));
      continue;
    }
    try {
      gallery.figures.push_back(draw(plan, point, warn, interrupt));
    } catch (const std::exception& error) {
      gallery.notes.push_back(fmt::format("{} is not drawn: {}", subject.name(), error.what()));
      if (warn) warn(gallery.notes.back());
    }
  }
  return gallery;
}

}  // namespace entcap::experiments
