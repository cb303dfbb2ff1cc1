// The end users of a network, as its pictures mark them.
#pragma once

#include <cstddef>
#include <map>
#include <vector>

#include "entcap/network.hpp"

namespace entcap::pictures {

struct User {
  /// Indices into Network::demands(), rising.
  std::vector<std::size_t> demands;
  /// Whether it is the source of any of them.
  bool is_source = false;
};

/// By the index of the node.
inline std::map<std::size_t, User> users_of(const Network& network) {
  std::map<std::size_t, User> users;
  for (std::size_t index = 0; index < network.demands().size(); ++index) {
    const Demand& demand = network.demands()[index];
    users[demand.source].is_source = true;
    users[demand.source].demands.push_back(index);
    users[demand.target].demands.push_back(index);
  }
  return users;
}

}  // namespace entcap::pictures
