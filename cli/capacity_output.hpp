// A capacity as JSON, and in plain words.
#pragma once

#include <optional>
#include <string>

#include "entcap/capacity.hpp"
#include "entcap/team.hpp"

namespace entcap::cli {

/// For a result under a policy: the policy, and the capacity under the best routing.
struct Yardstick {
  Policy policy = Policy::optimal;
  CapacityResult optimum;
};

/// One object and a line end.
std::string capacity_json(const CapacityResult& result,
                          const std::optional<Yardstick>& yardstick = std::nullopt,
                          const Team* team = nullptr);
std::string capacity_text(const CapacityResult& result,
                          const std::optional<Yardstick>& yardstick = std::nullopt);

/// Why a run of the method `asked` gave no exact value, and what to change to get more.
std::string capacity_advice(const CapacityResult& result, Method asked);

}  // namespace entcap::cli
