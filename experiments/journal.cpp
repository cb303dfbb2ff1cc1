#include "experiments/journal.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <system_error>

#include "capacity/job_fields.hpp"
#include "capacity/result_codec.hpp"
#include "entcap/error.hpp"
#include "entcap/version.hpp"
#include "network/canonical_form.hpp"
#include "support/bytes.hpp"
#include "support/hash.hpp"

namespace entcap::experiments {
namespace {

constexpr std::size_t digest_length = 16;

std::string in_hex(std::uint64_t digest) {
  return fmt::format("{:016x}", digest);
}

template <class Number>
void put_optional(ByteWriter& bytes, const std::optional<Number>& value) {
  bytes.put(value.has_value()).put(value.value_or(0));
}

}  // namespace

std::string digest_of(const Question& question, std::string_view more) {
  return in_hex(checksum(fmt::format("{} {} {}", version(), fingerprint(question), more)));
}

std::string task_key(const Question& question, const CapacityOptions& options) {
  std::string settings = std::to_string(options.memory_limit.value_or(0));
  for (const JobField& field : option_fields(options)) settings += ' ' + field.value;
  return digest_of(question, settings);
}

std::string first_release_key(const Question& question, const CapacityOptions& options) {
  if (!fits_format_1(question) || options.risk) return "";
  ByteWriter settings;
  settings.put(1).put(options.method).put(options.solver).put(options.policy);
  settings.put(options.seed).put(options.confidence);
  put_optional(settings, options.time_limit);
  put_optional(settings, options.gap);
  put_optional(settings, options.samples);
  put_optional(settings, options.snapshots);
  put_optional(settings, options.memory_limit);
  const Network& network = question.network;
  ByteWriter bytes;
  bytes.put_text("0.1.0").put_text(settings.take());
  bytes.put(network.source()).put(network.target()).put(network.nodes().size());
  for (const Node& node : network.nodes()) put_optional(bytes.put_text(node.id), node.q);
  for (const Link& link : network.links()) {
    bytes.put(link.from).put(link.to).put(link.p).put(link.channels);
  }
  return in_hex(checksum(bytes.take()));
}

// A line is "CHECKSUM KEY JSON", with the checksum over all that follows it.
Journal::Journal(std::filesystem::path path) : path_(std::move(path)) {
  std::ifstream in(path_, std::ios::binary);
  bool torn = false;
  for (std::string line; std::getline(in, line);) {
    torn = in.eof();
    if (line.size() <= 2 * digest_length + 2) continue;
    const std::string record = line.substr(digest_length + 1);
    if (!line.starts_with(fmt::format("{:016x} ", checksum(record)))) continue;
    saved_[record.substr(0, digest_length)] = record.substr(digest_length + 1);
  }
  errno = 0;
  out_.open(path_, std::ios::binary | std::ios::app);
  append(torn ? "\n" : "");
}

std::optional<CapacityResult> Journal::find(const std::string& key) const {
  const auto found = saved_.find(key);
  if (found == saved_.end()) return std::nullopt;
  try {
    return decode_result(found->second);
  } catch (const Error&) {
    return std::nullopt;
  }
}

void Journal::add(const std::string& key, const CapacityResult& result) {
  const std::string record = key + ' ' + encode_result(result);
  append(fmt::format("{:016x} {}\n", checksum(record), record));
}

void Journal::append(const std::string& text) {
  if (out_ << text << std::flush) return;
  throw Error(fmt::format("cannot write {}: {}", path_.string(),
                          std::generic_category().message(errno != 0 ? errno : EIO)));
}

}  // namespace entcap::experiments
