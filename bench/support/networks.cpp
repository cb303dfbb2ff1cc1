#include "bench/support/networks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "bench/support/measure.hpp"
#include "entcap/network_file.hpp"

namespace entcap::bench {
namespace {

namespace fs = std::filesystem;

fs::path data_folder() {
  return fs::path(ENTCAP_DATA_DIR) / "networks";
}

struct NetworkFile {
  fs::path path;
  /// In place of the file's own.
  std::optional<int> channels;
};

std::optional<fs::path> file_named(const std::string& name) {
  for (const fs::path& folder :
       {fs::path(ENTCAP_SOURCE_DIR "/configs/networks"),
        fs::path(ENTCAP_SOURCE_DIR "/bench/networks"), data_folder(), data_folder() / "general"}) {
    if (fs::exists(folder / (name + ".yaml"))) return folder / (name + ".yaml");
  }
  return std::nullopt;
}

std::optional<NetworkFile> find_file(const std::string& name) {
  if (const auto path = file_named(name)) return NetworkFile{*path};
  const std::size_t times = name.rfind("-x");
  if (const auto path = file_named(name.substr(0, times))) {
    return NetworkFile{*path, std::stoi(name.substr(times + 2))};
  }
  fmt::print(stderr, "{} is left out: it needs the reference data\n", name);
  return std::nullopt;
}

}  // namespace

std::optional<Network> find_network(const std::string& name) {
  const std::optional<NetworkFile> file = find_file(name);
  if (!file) return std::nullopt;
  return read_network(file->path, {.channels = file->channels});
}

std::optional<std::string> network_arguments(const std::string& name) {
  const std::optional<NetworkFile> file = find_file(name);
  if (!file) return std::nullopt;
  return shell_word(file->path) +
         (file->channels ? fmt::format(" --channels {}", *file->channels) : "");
}

std::vector<std::string> zoo_names() {
  std::vector<std::string> names;
  std::error_code missing;
  for (const fs::directory_entry& file : fs::directory_iterator(data_folder() / "zoo", missing)) {
    if (file.path().extension() == ".yaml") names.push_back("zoo/" + file.path().stem().string());
  }
  std::sort(names.begin(), names.end());
  return names;
}

}  // namespace entcap::bench
