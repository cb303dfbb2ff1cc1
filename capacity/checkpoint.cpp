#include "capacity/checkpoint.hpp"

#include <fmt/format.h>

#include <bit>
#include <fstream>
#include <sstream>

#include "entcap/atomic_file.hpp"
#include "support/bytes.hpp"
#include "support/hash.hpp"

namespace entcap {
namespace {

static_assert(std::endian::native == std::endian::little, "checkpoints are little-endian");

constexpr std::string_view magic = "entcap checkpoint ";

std::string first_line(int format) {
  return fmt::format("{}{}\n", magic, format);
}

/// Format 1 had a fingerprint of its own, which is kept to recognise its files.
std::uint64_t format_1_fingerprint(const Run& run) {
  const Network& network = run.problem.network;
  ByteWriter writer;
  if (run.options.policy == Policy::local) {
    for (const Node& node : network.nodes()) writer.put_text(node.id);
  }
  writer.put<std::uint64_t>(network.source()).put<std::uint64_t>(network.target());
  for (const Link& link : network.links()) {
    writer.put<std::uint64_t>(link.from).put<std::uint64_t>(link.to).put(link.p).put(link.channels);
    writer.put(network.swap_gain(link.from)).put(network.swap_gain(link.to));
  }
  return checksum(writer.take());
}

InputError refusal(const std::filesystem::path& path, const std::string& cause) {
  return {path.string(), 0, cause + "; it is left as it is, so remove it or name another file"};
}

struct CheckpointFile {
  std::uint64_t fingerprint = 0;
  std::string settings;
  SavedState saved;
};

std::optional<CheckpointFile> read_checkpoint(const std::filesystem::path& path) {
  std::error_code ignored;
  if (!std::filesystem::exists(path, ignored)) return std::nullopt;
  std::ifstream file(path, std::ios::binary);
  if (!file || !std::filesystem::is_regular_file(path, ignored)) {
    throw InputError(path.string(), 0, "cannot read the checkpoint: it is not a readable file");
  }
  std::ostringstream stream;
  stream << file.rdbuf();
  const std::string content = stream.str();
  if (!content.starts_with(magic))
    throw refusal(path, "this is not a checkpoint, or a damaged one");
  const std::string_view body = std::string_view(content).substr(0, content.size() - 8);
  if (ByteReader(content.substr(body.size())).get<std::uint64_t>() != checksum(body)) {
    throw refusal(path, "the checkpoint is damaged: its checksum does not match");
  }
  int format = checkpoint_format;
  while (format > 0 && !body.starts_with(first_line(format))) --format;
  if (format == 0) throw refusal(path, "the checkpoint is from a later entcap");
  ByteReader reader(body.substr(first_line(format).size()));
  return CheckpointFile{reader.get<std::uint64_t>(),
                        std::string(reader.get_text()),
                        {format, std::string(reader.get_text())}};
}

}  // namespace

std::string checkpoint_settings(const std::filesystem::path& path) {
  return read_checkpoint(path).value_or(CheckpointFile()).settings;
}

Checkpoint::Checkpoint(const Run& run, std::string settings, std::function<std::string()> state)
    : run_(run),
      enabled_(run.team.leads() && (!run.options.checkpoint.empty() || run.part != nullptr)),
      settings_(std::move(settings)),
      state_(std::move(state)) {}

std::optional<SavedState> Checkpoint::open() {
  if (!enabled_) return std::nullopt;
  if (run_.part != nullptr)
    return run_.part->saved.state.empty() ? std::nullopt : std::optional(run_.part->saved);
  const std::filesystem::path& path = run_.options.checkpoint;
  std::optional<CheckpointFile> file = read_checkpoint(path);
  if (!file) {
    save();
    return std::nullopt;
  }
  if (file->saved.format == 1
          ? !run_.problem.fits_format_1 || file->fingerprint != format_1_fingerprint(run_)
          : file->fingerprint != run_.problem.fingerprint) {
    throw refusal(
        path,
        "the checkpoint is for another network, or other users, p, q, channels or path values");
  }
  if (file->settings != settings_) {
    throw refusal(path,
                  fmt::format("the checkpoint is for other settings ({}) than this run's ({})",
                              file->settings, settings_));
  }
  return std::move(file->saved);
}

void Checkpoint::save_if_due() {
  if (enabled_ && run_.deadline.elapsed() - saved_at_ >= run_.options.checkpoint_interval) save();
}

void Checkpoint::save() {
  if (!enabled_) return;
  if (run_.part != nullptr) {
    run_.part->saved = {checkpoint_format, state_()};
    run_.part->save();
  } else {
    std::string content = first_line(checkpoint_format);
    content +=
        ByteWriter().put(run_.problem.fingerprint).put_text(settings_).put_text(state_()).take();
    content += ByteWriter().put(checksum(content)).take();
    write_atomically(run_.options.checkpoint, content, Durability::synced);
  }
  saved_at_ = run_.deadline.elapsed();
}

}  // namespace entcap
