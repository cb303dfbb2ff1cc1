// How a Model tells its own variables from those of other models and of its copies.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "entcap/expression.hpp"

namespace entcap {

/// Records which copy of a model added each of its variables. A copy keeps the record so far and
/// adds under an id of its own, so two copies never give out equal handles.
class Lineage {
 public:
  Lineage() = default;
  Lineage(const Lineage& other) : stretches_(other.stretches_) {}
  Lineage(Lineage&&) noexcept = default;
  Lineage& operator=(const Lineage& other) { return *this = Lineage(other); }
  Lineage& operator=(Lineage&&) noexcept = default;
  ~Lineage() = default;

  bool has_variables_of(const Expression& expression) const;

 private:
  friend class Model;

  /// Variables that one copy added in a row, up to but not including `end`.
  struct Stretch {
    std::uint64_t copy = 0;
    std::size_t end = 0;
  };

  std::size_t size() const { return stretches_.empty() ? 0 : stretches_.back().end; }
  Variable add();
  Variable variable(std::size_t index) const;

  std::vector<Stretch> stretches_;
  bool owns_last_stretch_ = false;
};

}  // namespace entcap
