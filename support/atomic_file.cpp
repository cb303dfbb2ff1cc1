#include "entcap/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "entcap/error.hpp"

namespace entcap {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(const fs::path& path, int code) {
  throw Error(fmt::format("cannot write {}: {}", path.string(),
                          std::generic_category().message(code != 0 ? code : EIO)));
}

void write_stream(const fs::path& file, const fs::path& shown,
                  const std::function<void(std::ostream&)>& write) {
  errno = 0;
  std::ofstream out(file, std::ios::binary);
  if (!out) fail(shown, errno);
  try {
    write(out);
  } catch (const Error&) {
    if (out) throw;  // Otherwise the stream failed, and the system knows the reason best.
  }
  out.close();
  if (!out) fail(shown, errno);
}

void sync(const fs::path& file, const fs::path& shown) {
  const int descriptor = ::open(file.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) fail(shown, errno);
  const int code = ::fsync(descriptor) == 0 ? 0 : errno;
  ::close(descriptor);
  if (code != 0) fail(shown, code);
}

/// A rename survives a power cut only once its folder is flushed. Some file systems cannot flush a
/// folder, and a folder may be writable without being readable: neither is a failure to write.
void sync_folder_of(const fs::path& file, const fs::path& shown) {
  const fs::path folder = file.has_parent_path() ? file.parent_path() : ".";
  const int descriptor = ::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) return;
  const int code = ::fsync(descriptor) == 0 ? 0 : errno;
  ::close(descriptor);
  if (code != 0 && code != EINVAL && code != ENOTSUP) fail(shown, code);
}

}  // namespace

void write_atomically(const fs::path& path, const std::function<void(std::ostream&)>& write,
                      Durability durability) {
  std::error_code code;
  const fs::file_status existing = fs::status(path, code);
  if (fs::is_directory(existing)) fail(path, EISDIR);
  // A device or a pipe must be written in place: a rename would replace it.
  if (fs::exists(existing) && !fs::is_regular_file(existing)) {
    write_stream(path, path, write);
    return;
  }
  fs::path target = fs::exists(existing) ? fs::canonical(path, code) : path;
  if (target.empty()) target = path;

  static std::atomic<unsigned> serial{0};
  const fs::path temporary =
      target.parent_path() / fmt::format(".entcap-{}-{}.tmp", ::getpid(), serial++);
  try {
    write_stream(temporary, path, write);
    if (fs::exists(existing)) fs::permissions(temporary, existing.permissions(), code);
    if (durability == Durability::synced) sync(temporary, path);
    fs::rename(temporary, target, code);
    if (code) fail(path, code.value());
    if (durability == Durability::synced) sync_folder_of(target, path);
  } catch (...) {
    fs::remove(temporary, code);
    throw;
  }
}

void write_atomically(const fs::path& path, std::string_view content, Durability durability) {
  write_atomically(
      path, [&](std::ostream& out) { out << content; }, durability);
}

}  // namespace entcap
