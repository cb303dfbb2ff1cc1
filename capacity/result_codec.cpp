// The structs are taken apart by structured bindings, so a new member cannot be forgotten here.
#include "capacity/result_codec.hpp"

#include <nlohmann/json.hpp>

#include "entcap/error.hpp"

namespace entcap {
namespace {

using nlohmann::json;

/// Calls `field(key, member)` for each member that is a single value.
template <class Result, class Field>
void for_each_member(Result& result, const Field& field) {
  [[maybe_unused]] auto& [method, stop, exact, capacity, lower, upper, interval, full, solved,
                          samples, seconds, rates, schedule, paired_share, for_exact,
                          paired_optimum] = result;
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
  field("for_exact", for_exact);
  field("paired_optimum", paired_optimum);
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

json encode(const Interval& interval) {
  const auto& [low, high, confidence, allows_for_unseen, proven, risk] = interval;
  return {low, high, confidence, allows_for_unseen, proven, risk};
}

json encode(const Figure& figure) {
  json fields{{"value", figure.value}};
  if (figure.interval) fields["interval"] = encode(*figure.interval);
  return fields;
}

std::optional<Interval> interval_in(const json& fields) {
  const auto list = fields.find("interval");
  if (list == fields.end()) return std::nullopt;
  return Interval{list->at(0), list->at(1), list->at(2), list->at(3), list->at(4), list->at(5)};
}

}  // namespace

std::string encode_result(const CapacityResult& result) {
  json fields;
  for_each_member(result, Writer{fields});
  if (result.interval) fields["interval"] = encode(*result.interval);
  for (const Figure& rate : result.rates) fields["rates"].push_back(encode(rate));
  if (result.paired_share) fields["share"] = encode(*result.paired_share);
  for (const auto& [share, weights] : result.schedule)
    fields["schedule"].push_back({share, weights});
  return fields.dump();
}

CapacityResult decode_result(std::string_view text) try {
  const json fields = json::parse(text);
  CapacityResult result;
  for_each_member(result, Reader{fields});
  result.interval = interval_in(fields);
  for (const json& rate : fields.value("rates", json::array()))
    result.rates.push_back({rate.at("value"), interval_in(rate)});
  if (const auto share = fields.find("share"); share != fields.end())
    result.paired_share = Figure{share->at("value"), interval_in(*share)};
  for (const json& part : fields.value("schedule", json::array()))
    result.schedule.push_back({part.at(0), part.at(1)});
  return result;
} catch (const json::exception& error) {
  throw Error(std::string("a stored result is damaged: ") + error.what());
}

}  // namespace entcap
