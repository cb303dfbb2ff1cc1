// Which questions can go into model files.
#pragma once

#include "entcap/snapshot_model.hpp"

namespace entcap {

/// Throws InputError, with a hint, unless the question is valid, is a sum over its snapshots, and
/// can be stated in `form`.
void check_exportable(const Question& question, Form form);

}  // namespace entcap
