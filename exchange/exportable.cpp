#include "exchange/exportable.hpp"

#include "entcap/error.hpp"

namespace entcap {

void check_exportable(const Question& question, Form form) {
  question.validate();
  if (question.objective == Objective::fair) {
    throw InputError(
        "the fair rate is not a sum over snapshots, so no model of a snapshot states it. `entcap "
        "capacity` with the objective fair gives a schedule: weights to route by, each for a share "
        "of the slots. Export the objective total once for each of them, with those weights on the "
        "demands, and without any demand of weight 0");
  }
  check_form(question, form);
}

}  // namespace entcap
