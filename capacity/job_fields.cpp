#include "capacity/job_fields.hpp"

#include <fmt/core.h>

namespace entcap {
namespace {

template <class Value>
std::string text(const Value& value) {
  return fmt::format("{}", value);
}

template <class Value>
std::string text(const std::optional<Value>& value) {
  return value ? text(*value) : "not set";
}

std::string in_quotes(const std::string& name) {
  return "'" + name + "'";
}

}  // namespace

std::vector<JobField> job_fields(const Network& network, const CapacityOptions& options) {
  const std::vector<Node>& nodes = network.nodes();
  const std::vector<Link>& links = network.links();
  std::vector<JobField> fields{{"the network's number of nodes", text(nodes.size())},
                               {"the network's number of links", text(links.size())}};
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    fields.push_back({fmt::format("the id of the network's node {}", i), in_quotes(nodes[i].id)});
  }
  fields.push_back({"the source", in_quotes(nodes[network.source()].id)});
  fields.push_back({"the target", in_quotes(nodes[network.target()].id)});
  for (const Node& node : nodes) {
    fields.push_back({"q of the network's node " + in_quotes(node.id), text(node.q)});
  }
  for (std::size_t i = 0; i < links.size(); ++i) {
    const Link& link = links[i];
    const std::string name = fmt::format("the network's link {}", i);
    fields.push_back(
        {name, in_quotes(nodes[link.from].id) + " to " + in_quotes(nodes[link.to].id)});
    fields.push_back({"p of " + name, text(link.p)});
    fields.push_back({"the number of channels of " + name, text(link.channels)});
  }
  const std::string checkpoint = options.checkpoint.string();
  fields.insert(fields.end(),
                {{"the method", text(name_of(options.method))},
                 {"the solver", text(name_of(options.solver))},
                 {"the policy", text(name_of(options.policy))},
                 {"the time limit", text(options.time_limit)},
                 {"the gap", text(options.gap)},
                 {"the number of samples", text(options.samples)},
                 {"the number of snapshots", text(options.snapshots)},
                 {"the seed", text(options.seed)},
                 {"the confidence", text(options.confidence)},
                 {"the checkpoint", checkpoint.empty() ? "not set" : in_quotes(checkpoint)}});
  return fields;
}

}  // namespace entcap
