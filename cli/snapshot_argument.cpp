#include "cli/snapshot_argument.hpp"

#include <fmt/core.h>

#include <charconv>
#include <sstream>

#include "entcap/error.hpp"
#include "network/formats/text.hpp"

namespace entcap::cli {

void SnapshotArgument::declare(Arguments& arguments) {
  arguments.text("--snapshot", "N,N,...", text_,
                 "The pairs on each link, in file order (default: every channel up)");
}

Snapshot SnapshotArgument::resolve(const Network& network) const {
  if (!text_) return network.full_snapshot();
  Snapshot snapshot;
  std::istringstream fields(text_->empty() ? "" : *text_ + ',');
  for (std::string field; std::getline(fields, field, ',');) {
    const std::string_view digits = trimmed(field);
    const char* last = digits.data() + digits.size();
    const auto [end, code] = std::from_chars(digits.data(), last, snapshot.emplace_back());
    if (code != std::errc() || end != last) {
      throw InputError(fmt::format(
          "--snapshot needs whole numbers of pairs between commas, but has {} for link {}",
          in_quotes(digits), snapshot.size() - 1));
    }
  }
  network.validate(snapshot);
  return snapshot;
}

}  // namespace entcap::cli
