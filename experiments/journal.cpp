#include "experiments/journal.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <nlohmann/json.hpp>
#include <system_error>

#include "entcap/error.hpp"
#include "entcap/version.hpp"
#include "support/bytes.hpp"
#include "support/hash.hpp"

namespace entcap::experiments {
namespace {

using nlohmann::json;

/// Part of every key, so that a line of another layout is never looked up.
constexpr int journal_version = 1;
constexpr std::size_t digest_length = 16;

template <class Number>
void put_optional(ByteWriter& bytes, const std::optional<Number>& value) {
  bytes.put(value.has_value()).put(value.value_or(0));
}

std::string encode(const CapacityResult& result) {
  json fields = {{"method", result.method},   {"stop", result.stop},
                 {"exact", result.exact},     {"lower", result.lower},
                 {"upper", result.upper},     {"solved", result.snapshots_solved},
                 {"samples", result.samples}, {"seconds", result.seconds}};
  if (result.capacity) fields["capacity"] = *result.capacity;
  if (result.full_snapshot_capacity) fields["full"] = *result.full_snapshot_capacity;
  if (const auto& interval = result.interval) {
    fields["interval"] = {interval->low, interval->high, interval->confidence,
                          interval->allows_for_unseen};
  }
  return fields.dump();
}

CapacityResult decode(const json& fields) {
  CapacityResult result{.method = fields.at("method"),
                        .stop = fields.at("stop"),
                        .exact = fields.at("exact"),
                        .lower = fields.at("lower"),
                        .upper = fields.at("upper"),
                        .snapshots_solved = fields.at("solved"),
                        .samples = fields.at("samples"),
                        .seconds = fields.at("seconds")};
  if (fields.contains("capacity")) result.capacity = fields.at("capacity").get<double>();
  if (fields.contains("full")) result.full_snapshot_capacity = fields.at("full").get<double>();
  if (const auto interval = fields.find("interval"); interval != fields.end()) {
    result.interval = Interval{interval->at(0), interval->at(1), interval->at(2), interval->at(3)};
  }
  return result;
}

}  // namespace

std::string digest_of(const Network& network, std::string_view more) {
  ByteWriter bytes;
  bytes.put_text(version()).put_text(more);
  bytes.put(network.source()).put(network.target()).put(network.nodes().size());
  // The local policy breaks ties by id.
  for (const Node& node : network.nodes()) put_optional(bytes.put_text(node.id), node.q);
  for (const Link& link : network.links()) {
    bytes.put(link.from).put(link.to).put(link.p).put(link.channels);
  }
  return fmt::format("{:016x}", checksum(bytes.take()));
}

std::string task_key(const Network& network, const CapacityOptions& options) {
  ByteWriter bytes;
  bytes.put(journal_version).put(options.method).put(options.solver).put(options.policy);
  bytes.put(options.seed).put(options.confidence);
  put_optional(bytes, options.time_limit);
  put_optional(bytes, options.gap);
  put_optional(bytes, options.samples);
  put_optional(bytes, options.snapshots);
  put_optional(bytes, options.memory_limit);
  return digest_of(network, bytes.take());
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
    return decode(json::parse(found->second));
  } catch (const json::exception&) {
    return std::nullopt;
  }
}

void Journal::add(const std::string& key, const CapacityResult& result) {
  const std::string record = key + ' ' + encode(result);
  append(fmt::format("{:016x} {}\n", checksum(record), record));
}

void Journal::append(const std::string& text) {
  if (out_ << text << std::flush) return;
  throw Error(fmt::format("cannot write {}: {}", path_.string(),
                          std::generic_category().message(errno != 0 ? errno : EIO)));
}

}  // namespace entcap::experiments
