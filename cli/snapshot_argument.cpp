#include "cli/snapshot_argument.hpp"

#include "entcap/snapshot_text.hpp"

namespace entcap::cli {

void SnapshotArgument::declare(Arguments& arguments) {
  arguments.text("--snapshot", "N,N,...", text_,
                 "The pairs on each link, in file order (default: every channel up)\n"
                 "With --slots, the whole block's; with --coherence, by age: 1/0/1,0/0/1");
}

Snapshot SnapshotArgument::resolve(const Question& question) const {
  if (!text_) return in_one_slot(question).network.full_snapshot();
  return parse_snapshot_of(question, *text_, "--snapshot");
}

}  // namespace entcap::cli
