#pragma once

#include <string>
#include <vector>

#include "experiments/figures.hpp"
#include "experiments/table.hpp"

namespace entcap::experiments {

/// "12 points: 9 done, 1 stopped by a limit, 2 failed".
std::string tally_of(const std::vector<PointResult>& results);

/// One page that needs no other file and holds no script.
std::string report_html(const Plan& plan, const std::vector<PointResult>& results,
                        const Table& table, const Table& summary, const Gallery& charts,
                        const Gallery& networks);

}  // namespace entcap::experiments
