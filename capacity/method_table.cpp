#include "capacity/method_table.hpp"

#include <algorithm>
#include <vector>

#include <fmt/format.h>
#include "capacity/boxes/box.hpp"
#include "entcap/error.hpp"

namespace entcap {
namespace {

constexpr MethodEntry table[] = {
    {{.method = Method::automatic,
      .name = "auto",
      .summary = "exact if that can finish in time, else bounds and an estimate",
      .takes_samples = true}},
    {{.method = Method::exact,
      .name = "exact",
      .summary = "the fast exact engine",
      .must_be_exact = true,
      .resumable = true},
     run_exact,
     BoxSplitter::needs,
     Method::enumerate},
    {{.method = Method::enumerate,
      .name = "enumerate",
      .summary = "solve every snapshot, as the paper does",
      .must_be_exact = true,
      .resumable = true},
     run_enumerate},
    {.info = {.method = Method::bounds,
              .name = "bounds",
              .summary = "certain bounds that tighten with time"},
     .run = run_bounds,
     .needs = BoxSplitter::needs,
     .fallback = Method::most_likely,
     .default_gap = 0.01,
     .own_bounds_only = true},
    {.info = {.method = Method::most_likely,
              .name = "most-likely",
              .summary = "the paper's bounds",
              .takes_snapshots = true},
     .run = run_most_likely,
     .default_gap = 0.01,
     .own_bounds_only = true},
    {.info = {.method = Method::sample,
              .name = "sample",
              .summary = "Monte Carlo",
              .resumable = true,
              .takes_samples = true},
     .run = run_sample,
     .default_gap = 0.001},
};

}  // namespace

std::span<const MethodInfo> methods() {
  static const std::vector<MethodInfo> infos = [] {
    std::vector<MethodInfo> all;
    for (const MethodEntry& entry : table) all.push_back(entry.info);
    return all;
  }();
  return infos;
}

const MethodInfo& info_of(Method method) {
  return table[static_cast<int>(method)].info;
}

std::string_view name_of(Method method) {
  return info_of(method).name;
}

const MethodEntry& entry_for(Method method, const Traits& traits) {
  const MethodEntry& entry = table[static_cast<int>(method)];
  const std::string_view unmet = entry.needs.unmet_by(traits);
  if (unmet.empty()) return entry;
  if (entry.fallback) return entry_for(*entry.fallback, traits);
  throw InputError(fmt::format("the method {} cannot take {}", entry.info.name, unmet));
}

}  // namespace entcap
