#include "cli/question_arguments.hpp"

#include <climits>

#include "entcap/names.hpp"

namespace entcap::cli {

void QuestionArguments::declare(Arguments& arguments) {
  declare_for_snapshot(arguments);
  arguments.choice("--objective", objective_, names_of<Objective>(),
                   "total (default): the largest sum of weight × rate over the demands\n"
                   "fair: the largest r such that every demand gets r × its weight");
}

void QuestionArguments::declare_for_snapshot(Arguments& arguments) {
  network_.declare(arguments);
  arguments.section("What a path is worth");
  arguments.choice("--measure", measure_, names_of<Measure>(),
                   "pairs (default): every pair counts 1\n"
                   "bb84, six-state: the secret bits of that protocol\n"
                   "hashing: the ebits that can be distilled\n"
                   "negativity: the fidelity less 1/2");
  arguments.fidelity("--min-fidelity", min_fidelity_, "A path of lower fidelity is worth 0");
  arguments.count("--max-hops", "H", max_hops_, 1, INT_MAX, "A path of more links is worth 0");
  arguments.section("Time");
  arguments.count("--slots", "K", slots_, 1, max_channels,
                  "Links keep their pairs for a block of K slots, and then all swaps happen");
  arguments.number("--lifetime", "T", block_.lifetime, 0, unlimited,
                   "A pair that is a slots old is still there with probability exp(-a / T)");
  arguments.number("--coherence", "T", block_.coherence, 0, unlimited,
                   "A pair that is a slots old has its Werner parameter multiplied by exp(-a / T)");
  arguments.number("--slot-time", "SECONDS", block_.slot_time, 0, unlimited,
                   "The length of a slot, to also give rates per second");
  arguments.section("Options");
}

Question QuestionArguments::question(const NetworkSource& source) const {
  const Question rest = without_network();
  return source.question(options(), rest.value, rest.block, rest.objective);
}

Question QuestionArguments::without_network() const {
  PathValue value{.measure = named<Measure>(measure_), .min_fidelity = min_fidelity_};
  if (max_hops_) value.max_hops = static_cast<int>(*max_hops_);
  Block block = block_;
  block.slots = static_cast<int>(slots_.value_or(1));
  return {{}, value, block, named<Objective>(objective_)};
}

}  // namespace entcap::cli
