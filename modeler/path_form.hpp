// The `paths` form of a snapshot's model: one integer for each path of positive value, and one row
// for each link. It states any question, and does not grow with the channels.
#pragma once

#include <span>
#include <vector>

#include "entcap/model.hpp"
#include "entcap/question.hpp"
#include "entcap/routing.hpp"
#include "support/deadline.hpp"

namespace entcap {

class PathForm {
 public:
  /// `question` has blocks of one slot. Throws InputError beyond most_model_paths. If the
  /// deadline passes, some paths are missing.
  PathForm(const Question& question, const Snapshot& snapshot,
           const Deadline& deadline = Deadline());

  /// Variable k counts the uses of path k.
  const std::vector<Path>& paths() const { return paths_; }

  const Model& model() const { return model_; }
  double objective_factor() const { return objective_factor_; }
  std::vector<double> values_of(const Routing& routing) const;
  Routing routing_of(std::span<const double> values) const;

 private:
  void list_paths(const Deadline& deadline);

  Question question_;
  Snapshot snapshot_;
  std::vector<Path> paths_;
  Model model_;
  double objective_factor_ = 1;
};

}  // namespace entcap
