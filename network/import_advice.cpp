#include "network/import_advice.hpp"

#include <fmt/format.h>

#include "entcap/mention.hpp"
#include "network/link_model.hpp"
#include "network/tally.hpp"

namespace entcap {

std::vector<std::string> advice_on_imports(const Question& question, const Description& description,
                                           const ReadOptions& options) {
  if (!description.is_imported) return {};
  Tally limited;
  Tally purified;
  const Description built = as_built(description, options);
  auto link = question.network.links().begin();
  for (const LinkEntry& entry : built.links) {
    if (entry.from == entry.to) continue;
    if (entry.memories && !options.memories && can_fill_memories(*link, question.block.slots))
      limited.add(entry, built);
    if (entry.purify && !options.purify && link->purify > 0) purified.add(entry, built);
    ++link;
  }
  std::vector<std::string> warnings;
  const auto report = [&](const Tally& links, const char* name, const char* meaning) {
    if (links.count == 0) return;
    warnings.push_back(description.located(
        links.line,
        fmt::format("the attribute '{}' changes the result: it is read as {}, on {}: {}. If it "
                    "means something else, rename it or pass {}",
                    name, meaning, count_of(links.count, "link"), links.listed(), mention(name))));
  };
  report(limited, "memories", "the most pairs that a link keeps");
  report(purified, "purify", "the rounds of purification");
  return warnings;
}

}  // namespace entcap
