// The routers for any path value and any number of demands, with lazy draws where those pay.
#pragma once

#include <optional>

#include "solvers/lazy/lazy_packer.hpp"
#include "solvers/packing_router.hpp"

namespace entcap {

class LazyPackingRouter final : public PackingRouter {
 public:
  LazyPackingRouter(const Question& question, const Deadline& deadline);

  Range lazy_value(const LazySnapshot& snapshot, Effort& effort) override;
  void reweigh(std::span<const double> weights) override;

 private:
  bool suits_;
  std::optional<LazyPacker> lazy_;
  std::optional<PackingRouter> for_windows_;
};

class LazyGreedyRouter final : public GreedyPackingRouter {
 public:
  LazyGreedyRouter(const Question& question, const Deadline& deadline);

  Range lazy_value(const LazySnapshot& snapshot, Effort& effort) override;

 private:
  bool suits_;
  std::optional<LazyPacker> lazy_;
};

}  // namespace entcap
