// A routing as `route` prints it.
#pragma once

#include <optional>
#include <string>

#include "entcap/network.hpp"
#include "entcap/routing.hpp"

namespace entcap::cli {

struct RoutingReport {
  Routing routing;
  /// The name of the policy that chose it.
  std::string policy = "optimal";
  /// The snapshot's capacity, where that is proven.
  std::optional<double> optimum;
};

std::string routing_json(const Network& network, const RoutingReport& report);
std::string routing_text(const Network& network, const RoutingReport& report);

}  // namespace entcap::cli
