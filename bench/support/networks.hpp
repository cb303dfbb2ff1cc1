// The benchmarks' networks. The paper's are in configs/ and the grids in bench/networks/; the
// others are third-party data, and are left out when ENTCAP_DATA_DIR does not hold them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "entcap/network.hpp"

namespace entcap::bench {

/// By a name such as "nsfnet", "nsfnet-x2", "grid-5x5" or "zoo/Uunet". Says on standard error when
/// it is missing.
std::optional<Network> find_network(const std::string& name);

/// The same network as arguments of the program, quoted for a shell.
std::optional<std::string> network_arguments(const std::string& name);

/// The names of the Topology Zoo's backbones.
std::vector<std::string> zoo_names();

}  // namespace entcap::bench
