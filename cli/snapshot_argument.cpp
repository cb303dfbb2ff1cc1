#include "cli/snapshot_argument.hpp"

#include "entcap/snapshot_text.hpp"

namespace entcap::cli {

void SnapshotArgument::declare(Arguments& arguments) {
  arguments.text("--snapshot", "N,N,...", text_,
                 "The pairs on each link, in file order (default: every channel up)");
}

Snapshot SnapshotArgument::resolve(const Network& network) const {
  if (!text_) return network.full_snapshot();
  Snapshot snapshot = parse_snapshot(*text_, "--snapshot");
  network.validate(snapshot);
  return snapshot;
}

}  // namespace entcap::cli
