#include "entcap/network_file.hpp"

#include "network/description.hpp"
#include "network/formats/importers.hpp"

namespace entcap {

Description describe_text(const TextFile& file) {
  Description description = describe_any_format(file);
  description.warnings.insert(description.warnings.begin(), file.warnings.begin(),
                              file.warnings.end());
  return description;
}

Description read_description(const std::filesystem::path& path) {
  return describe_text(read_text(path));
}

Network read_network(const std::filesystem::path& path, const ReadOptions& options) {
  return build_network(read_description(path), options);
}

Network parse_network(std::string_view content, const ReadOptions& options,
                      const std::string& file_name) {
  return build_network(describe_text(decode_text(content, file_name)), options);
}

}  // namespace entcap
