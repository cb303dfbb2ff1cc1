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
constexpr int current_format = 2;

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

}  // namespace

Checkpoint::Checkpoint(const Run& run, std::string settings, std::function<std::string()> state)
    : run_(run),
      enabled_(run.team.leads() &&
               (!run.options.checkpoint.empty() || run.problem.checkpoint_part != nullptr)),
      settings_(std::move(settings)),
      state_(std::move(state)) {}

std::optional<Checkpoint::Saved> Checkpoint::open() {
  if (!enabled_) return std::nullopt;
  if (const CheckpointPart* part = run_.problem.checkpoint_part) {
    return part->state.empty() ? std::nullopt : std::optional(Saved{current_format, part->state});
  }
  const std::filesystem::path& path = run_.options.checkpoint;
  std::error_code ignored;
  if (!std::filesystem::exists(path, ignored)) {
    save();
    return std::nullopt;
  }
  std::ifstream file(path, std::ios::binary);
  if (!file || !std::filesystem::is_regular_file(path, ignored)) {
    throw InputError(path.string(), 0, "cannot read the checkpoint: it is not a readable file");
  }
  std::ostringstream content;
  content << file.rdbuf();
  return read_state(content.str());
}

Checkpoint::Saved Checkpoint::read_state(const std::string& content) const {
  const auto refuse = [&](const std::string& cause) {
    return InputError(run_.options.checkpoint.string(), 0,
                      cause + "; it is left as it is, so remove it or name another file");
  };
  if (!content.starts_with(magic)) throw refuse("this is not a checkpoint, or a damaged one");
  const std::string_view body = std::string_view(content).substr(0, content.size() - 8);
  if (ByteReader(content.substr(body.size())).get<std::uint64_t>() != checksum(body)) {
    throw refuse("the checkpoint is damaged: its checksum does not match");
  }
  int format = current_format;
  while (format > 0 && !body.starts_with(first_line(format))) --format;
  if (format == 0) throw refuse("the checkpoint is from a later entcap");
  ByteReader reader(body.substr(first_line(format).size()));
  const auto stored = reader.get<std::uint64_t>();
  if (format == 1 ? !run_.problem.fits_format_1 || stored != format_1_fingerprint(run_)
                  : stored != run_.problem.fingerprint) {
    throw refuse(
        "the checkpoint is for another network, or other users, p, q, channels or path values");
  }
  if (const std::string_view settings = reader.get_text(); settings != settings_) {
    throw refuse(fmt::format("the checkpoint is for other settings ({}) than this run's ({})",
                             settings, settings_));
  }
  return {format, std::string(reader.get_text())};
}

void Checkpoint::save_if_due() {
  if (enabled_ && run_.deadline.elapsed() - saved_at_ >= run_.options.checkpoint_interval) save();
}

void Checkpoint::save() {
  if (!enabled_) return;
  if (CheckpointPart* part = run_.problem.checkpoint_part) {
    part->state = state_();
    part->save();
    saved_at_ = run_.deadline.elapsed();
    return;
  }
  std::string content = first_line(current_format);
  content +=
      ByteWriter().put(run_.problem.fingerprint).put_text(settings_).put_text(state_()).take();
  content += ByteWriter().put(checksum(content)).take();
  write_atomically(run_.options.checkpoint, content, Durability::synced);
  saved_at_ = run_.deadline.elapsed();
}

}  // namespace entcap
