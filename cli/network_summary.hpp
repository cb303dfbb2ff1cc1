// A network's size at a glance, as `convert` reports it for the file that it wrote.
#pragma once

#include <string>

#include "entcap/network.hpp"

namespace entcap::cli {

std::string summary_text(const Network& network, const std::string& file);
std::string summary_json(const Network& network, const std::string& file);

}  // namespace entcap::cli
