// A snapshot as people type it.
#pragma once

#include <string>

#include "entcap/question.hpp"

namespace entcap {

/// Reads the pairs on each link from text such as "2,0,1". Throws InputError, which names
/// `setting`, for other text. Network::validate() says whether the result fits a network.
Snapshot parse_snapshot(const std::string& typed, const std::string& setting = "a snapshot");

/// Reads a snapshot of in_one_slot(question), and throws InputError unless it fits. Where a link
/// has a count for each age, they go youngest first, between slashes or commas: "1/0/1,0/0/1".
Snapshot parse_snapshot_of(const Question& question, const std::string& typed,
                           const std::string& setting = "a snapshot");

/// The same for any question. If it lists_fidelities(), the text does so too, as in
/// "0.98/0.97,0,0.99", and they go into its `pair_fidelities`.
Snapshot take_snapshot(Question& question, const std::string& typed,
                       const std::string& setting = "a snapshot");

}  // namespace entcap
