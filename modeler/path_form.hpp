// The `paths` form of a snapshot's model: one integer for each path of positive value, and one row
// for each link. It states any question, and does not grow with the channels.
#pragma once

#include <span>
#include <vector>

#include "entcap/model.hpp"
#include "entcap/question.hpp"
#include "entcap/routing.hpp"

namespace entcap {

class PathForm {
 public:
  /// `question` has blocks of one slot. Throws InputError beyond most_model_paths.
  PathForm(const Question& question, const Snapshot& snapshot);

  const Model& model() const { return model_; }
  double objective_factor() const { return objective_factor_; }
  std::vector<double> values_of(const Routing& routing) const;
  Routing routing_of(std::span<const double> values) const;

 private:
  void list_paths();

  Question question_;
  Snapshot snapshot_;
  /// Variable k counts the uses of path k.
  std::vector<Path> paths_;
  Model model_;
  double objective_factor_ = 1;
};

}  // namespace entcap
