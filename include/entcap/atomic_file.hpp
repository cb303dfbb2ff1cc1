// Writes a file so that no reader, and no crash, ever sees half of it.
#pragma once

#include <filesystem>
#include <functional>
#include <iosfwd>
#include <string_view>

namespace entcap {

/// Whether a finished file must also survive a power cut, at the cost of a disk flush.
enum class Durability { cached, synced };

/// Writes a temporary file beside `path` and renames it, so that `path` holds either its old
/// content or all of the new. Throws Error with the path and the system's reason.
void write_atomically(const std::filesystem::path& path,
                      const std::function<void(std::ostream&)>& write,
                      Durability durability = Durability::cached);
void write_atomically(const std::filesystem::path& path, std::string_view content,
                      Durability durability = Durability::cached);

}  // namespace entcap
