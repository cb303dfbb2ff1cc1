// The structs are taken apart by structured bindings, so a new member cannot be forgotten here.
#include "capacity/result_codec.hpp"

#include <nlohmann/json.hpp>

#include "entcap/error.hpp"

namespace entcap {
namespace {

using nlohmann::json;

/// Calls `field(key, member)` for each member but the interval.
template <class Result, class Field>
void for_each_member(Result& result, const Field& field) {
  [[maybe_unused]] auto& [method, stop, exact, capacity, lower, upper, interval, full, solved,
                          samples, seconds] = result;
  field("method", method);
  field("stop", stop);
  field("exact", exact);
  field("capacity", capacity);
  field("lower", lower);
  field("upper", upper);
  field("full", full);
  field("solved", solved);
  field("samples", samples);
  field("seconds", seconds);
}

struct Writer {
  json& fields;

  void operator()(const char* key, const auto& value) const { fields[key] = value; }
  void operator()(const char* key, const std::optional<double>& value) const {
    if (value) fields[key] = *value;
  }
};

struct Reader {
  const json& fields;

  void operator()(const char* key, auto& value) const { fields.at(key).get_to(value); }
  void operator()(const char* key, std::optional<double>& value) const {
    if (fields.contains(key)) value = fields.at(key).get<double>();
  }
};

}  // namespace

std::string encode_result(const CapacityResult& result) {
  json fields;
  for_each_member(result, Writer{fields});
  if (result.interval) {
    const auto& [low, high, confidence, allows_for_unseen, proven, risk] = *result.interval;
    fields["interval"] = {low, high, confidence, allows_for_unseen, proven, risk};
  }
  return fields.dump();
}

CapacityResult decode_result(std::string_view text) try {
  const json fields = json::parse(text);
  CapacityResult result;
  for_each_member(result, Reader{fields});
  if (const auto interval = fields.find("interval"); interval != fields.end()) {
    result.interval = Interval{interval->at(0), interval->at(1), interval->at(2),
                               interval->at(3), interval->at(4), interval->at(5)};
  }
  return result;
} catch (const json::exception& error) {
  throw Error(std::string("a stored result is damaged: ") + error.what());
}

}  // namespace entcap
