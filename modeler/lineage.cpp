#include "entcap/lineage.hpp"

#include <algorithm>
#include <atomic>

namespace entcap {
namespace {

std::uint64_t new_id() {
  static std::atomic<std::uint64_t> last{0};
  return ++last;
}

}  // namespace

Variable Lineage::add() {
  if (stretches_.empty() || !owns_last_stretch_) stretches_.push_back({new_id(), size()});
  owns_last_stretch_ = true;
  return variable(stretches_.back().end++);
}

Variable Lineage::variable(std::size_t index) const {
  const auto stretch = std::partition_point(stretches_.begin(), stretches_.end(),
                                            [&](const Stretch& item) { return item.end <= index; });
  return {stretches_.front().copy, stretch->copy, index};
}

bool Lineage::has_variables_of(const Expression& expression) const {
  if (expression.model_ == 0) return true;
  const auto has = [&](Variable given) {
    return given.index_ < size() && variable(given.index_).copy_ == given.copy_;
  };
  return has({expression.model_, expression.model_, expression.last_of_original_}) &&
         std::all_of(expression.last_of_copies_.begin(), expression.last_of_copies_.end(), has);
}

}  // namespace entcap
