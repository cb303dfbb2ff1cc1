// What the product's sources may say of a setting.
#include <algorithm>
#include <map>
#include <sstream>

#include "entcap/mention.hpp"
#include "entcap/settings.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace entcap::test {
namespace {

/// The C++ of the library and the program, by path in the checkout.
const std::map<std::string, std::string>& product_sources() {
  static const std::map<std::string, std::string> sources = [] {
    std::map<std::string, std::string> all;
    for (const char* folder :
         {"capacity", "cli", "evaluation", "exchange", "experiments", "include", "modeler",
          "network", "output", "pictures", "solvers", "support"}) {
      for (const auto& file : std::filesystem::recursive_directory_iterator(source_file(folder))) {
        if (file.path().extension() != ".cpp" && file.path().extension() != ".hpp") continue;
        const auto inner = file.path().lexically_relative(source_file(folder));
        all[(folder / inner).generic_string()] = read_file(file.path());
      }
    }
    return all;
  }();
  return sources;
}

// `swap_quality` goes the way of any key of links or nodes, and its name occurs by no accident.
TEST_CASE("a key stands in five files at most, beside the code that uses it") {
  // These compute with it, or show what was computed.
  const std::vector<std::string> users{"network/valuation.", "network/question_advice.",
                                       "capacity/upgrades/", "include/entcap/upgrades",
                                       "output/upgrades_",   "pictures/",
                                       "solvers/ageing/"};
  std::vector<std::string> files;
  for (const auto& source : product_sources()) {
    const auto is_under = [&](const std::string& user) { return source.first.starts_with(user); };
    const bool names_it = source.second.find("swap_quality") != std::string::npos ||
                          source.second.find("swap-quality") != std::string::npos;
    if (names_it && std::ranges::none_of(users, is_under)) files.push_back(source.first);
  }
  CAPTURE(files);
  CHECK(!files.empty());
  CHECK(files.size() <= 5);
}

TEST_CASE("the library spells no setting's flag, and mentions only settings") {
  const std::string call = "mention(\"";
  for (const auto& [path, text] : product_sources()) {
    if (path.starts_with("cli/") || path == "pictures/pdf.cpp") continue;
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) {
      line = line.substr(0, line.find("//"));
      if (line.find('"') == std::string::npos) continue;
      CAPTURE(path, line);
      for (auto at = line.find(call); at != std::string::npos; at = line.find(call, at)) {
        at += call.size();
        CHECK_NOTHROW(setting_named(line.substr(at, line.find('"', at) - at)));
      }
      if (line.find("--") == std::string::npos) continue;
      // Only the program cuts a table short, so only it has `top`.
      for (const Setting& setting : settings()) {
        if (setting.name != "top") CHECK_THAT(line, !has(mention(setting.name)));
      }
    }
  }
}

}  // namespace
}  // namespace entcap::test
